apiVersion: v2
name: halftick
description: A US equities market in a box, with four exchanges, an NBBO and a Reg NMS router on a durable cluster
type: application
version: 0.2.0
appVersion: 0.2.0
# The pause before a pod stops is the kubelet's own sleep action, since the image has no shell.
kubeVersion: ">=1.30.0-0"
