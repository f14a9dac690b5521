# docs/guides/kubernetes.md is the guide. values.schema.json refuses a misspelt or ill-typed value.

# Three or five: after a partition, only a majority carries on.
replicas: 3

image:
  # No image is published. Build deploy/Dockerfile, and push it where your cluster can pull it.
  repository: halftick
  # Empty for the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Further flags of `halftick serve`, such as `demo: true` or `route-delay: [NYSE=5]`.
settings:
  log-format: json

# By name, with the fields of an accounts file. One without keyHashes gets a key, made once and kept in the Secret NAME-keys.
accounts:
  operator: { operator: true, retailMember: true }
  trader: {}

# By SenderCompID, with the fields of a FIX ports file. Each gets a password, made once and kept in NAME-keys as fix.SENDERCOMPID.
fixPorts:
  TRADER: { account: trader }

# Secrets of your own, in place of those that the chart would make. A tool that only renders the chart, such as Argo CD, needs all four.
existingSecrets:
  # accounts.json and fix-ports.json, which replace accounts and fixPorts above. For `helm test`, also the key of test.account.
  accounts: ""
  # tls.crt, tls.key and ca.crt, for clients.
  tls: ""
  # tls.crt, tls.key and ca.crt, for the nodes among themselves.
  clusterTls: ""
  # uri, a postgres:// URL or an Npgsql connection string. For the bundled server, also password.
  postgres: ""

# For HTTP, FIX and the feed. Nodes use mutual TLS among themselves in any case.
tls:
  # Turn it off only behind something else that encrypts: keys would otherwise travel in the clear.
  enabled: true
  # DNS names or IPv4 addresses for the chart's certificate, beside those of its Services and localhost.
  extraNames: []
  # If your own certificate is from a public authority, the name on it. `helm test` and the ServiceMonitor then use that, and no ca.crt.
  publicName: ""

# HTTP on 8080, and the binary feed on 9879.
service:
  type: ClusterIP
  # For the other types. Local keeps a client's address for networkPolicy.clients to see. Cluster replaces it with a machine's.
  externalTrafficPolicy: Local
  # The CIDR blocks that a LoadBalancer lets in. Empty for anyone.
  loadBalancerSourceRanges: []
  annotations: {}

# FIX on 9878, with the same fields.
fixService:
  type: ClusterIP
  externalTrafficPolicy: Local
  loadBalancerSourceRanges: []
  annotations: {}

networkPolicy:
  enabled: true
  # Who may reach HTTP, FIX and the feed, as NetworkPolicy peers. Empty for anyone. Remember Prometheus.
  clients: []

postgres:
  # One server with no replica and no backup. Set it to false, and name existingSecrets.postgres, for a database of your own.
  bundled: true
  image: postgres:17-bookworm
  # This and storageClass cannot change after the install. The guide says how to grow the volume.
  storage: 20Gi
  # Empty for the cluster's default.
  storageClass: ""
  resources:
    requests: { cpu: 500m, memory: 512Mi }
    limits: { memory: 1Gi }

monitoring:
  # These two need the Prometheus Operator.
  serviceMonitor: false
  alerts: false
  # A ConfigMap that Grafana's sidecar finds.
  dashboard: false
  # Whatever labels your Prometheus selects by.
  labels: {}

test:
  # An operator and Retail Member Organization, with a key that the chart made or that existingSecrets.accounts has under this name.
  account: operator

# With the database and `helm test`, three nodes request 2.1 cores. values-small.yaml is for a cluster that has less to spare.
# No CPU limit: a node that is throttled for three seconds looks dead to the others.
resources:
  requests: { cpu: 500m, memory: 1Gi }
  limits: { memory: 2Gi }

# preferred or required: whether two nodes may share a machine when there is no other.
antiAffinity: preferred
nodeSelector: {}
tolerations: []
podAnnotations: {}
clusterDomain: cluster.local
