# The bundled database is killed. Trading stops until it is back, and no node should restart.
apiVersion: chaos-mesh.org/v1alpha1
kind: PodChaos
metadata:
  name: halftick-database
  namespace: halftick
spec:
  # This is SIGKILL. pod-kill deletes the pod, and the kubelet then lets the server shut down.
  action: container-kill
  containerNames: [postgres]
  mode: all
  selector:
    labelSelectors: { app.kubernetes.io/instance: halftick, app.kubernetes.io/component: postgres }
