# Trades on the release "halftick" in the namespace "halftick" while you break it, and ends with a verdict in its log.
apiVersion: v1
kind: Pod
metadata:
  name: halftick-exercise
  namespace: halftick
  labels:
    # As the chart's own test, which its NetworkPolicy lets in.
    app.kubernetes.io/name: halftick
    app.kubernetes.io/instance: halftick
    app.kubernetes.io/component: test
spec:
  restartPolicy: Never
  enableServiceLinks: false
  automountServiceAccountToken: false
  securityContext:
    runAsNonRoot: true
    runAsUser: 1654
    seccompProfile: { type: RuntimeDefault }
  containers:
    - name: chaos
      image: halftick:0.2.0
      args:
        - chaos
        - --duration=5m
        - --rate=100
        - --ca=/etc/halftick/tls/ca.crt
        # A replaced pod's name leads to its old address while DNS caches that. The Service always leads to a pod that is ready.
        - --url=https://halftick.halftick.svc.cluster.local:8080
        # Each pod by name, so that one that is cut off or stopping is asked too.
        - --url=https://halftick-0.halftick-nodes.halftick.svc.cluster.local:8080
        - --url=https://halftick-1.halftick-nodes.halftick.svc.cluster.local:8080
        - --url=https://halftick-2.halftick-nodes.halftick.svc.cluster.local:8080
      env:
        - name: HALFTICK_KEY
          valueFrom:
            secretKeyRef: { name: halftick-keys, key: operator }
      # Without a request it gets only the processor time that no other pod wants, and falls far short of its rate.
      resources:
        requests: { cpu: 250m, memory: 256Mi }
      securityContext:
        readOnlyRootFilesystem: true
        allowPrivilegeEscalation: false
        capabilities: { drop: [ALL] }
      volumeMounts:
        - { name: tmp, mountPath: /tmp }
        - { name: tls, mountPath: /etc/halftick/tls, readOnly: true }
  volumes:
    - { name: tmp, emptyDir: {} }
    - name: tls
      secret:
        secretName: halftick-tls
        items: [{ key: ca.crt, path: ca.crt }]
