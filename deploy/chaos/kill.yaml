# Every minute, until you delete this, one node is killed with no time to hand over.
apiVersion: chaos-mesh.org/v1alpha1
kind: Schedule
metadata:
  name: halftick-kill
  namespace: halftick
spec:
  schedule: "@every 1m"
  concurrencyPolicy: Allow
  historyLimit: 5
  type: PodChaos
  podChaos:
    # This is SIGKILL. pod-kill deletes the pod, and the kubelet then sends SIGTERM first.
    action: container-kill
    containerNames: [halftick]
    mode: one
    selector:
      labelSelectors: { app.kubernetes.io/instance: halftick, app.kubernetes.io/component: node }
