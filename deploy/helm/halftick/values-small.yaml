# For a cluster of two cores, such as a laptop's: helm install halftick deploy/helm/halftick --values deploy/helm/halftick/values-small.yaml
# Three nodes and the database request 0.6 cores, which leaves room for Kubernetes' own pods, `helm test` and the failover exercise.
resources:
  requests: { cpu: 150m, memory: 512Mi }
  limits: { memory: 1Gi }
postgres:
  resources:
    requests: { cpu: 150m, memory: 256Mi }
