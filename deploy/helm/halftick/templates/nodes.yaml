{{- include "halftick.makeSecrets" . -}}
{{- $name := include "halftick.name" . -}}
{{- $selector := include "halftick.selector" (list . "node") | fromYaml | toJson -}}
{{- $scheme := include "halftick.scheme" . | upper -}}
{{- /* A node is known by its pod's address, because DNS gives a replaced pod's old one for as long as it is cached. */ -}}
{{- $flags := dict
  "http" "0.0.0.0:8080"
  "fix" "0.0.0.0:9878"
  "feed" "0.0.0.0:9879"
  "cluster" "$(POD_IP):7000"
  "cluster-alias" (print "$(POD_NAME)." (include "halftick.nodesDomain" .) ":7000")
  "cluster-bind" "0.0.0.0:7000"
  "cluster-cert" "/etc/halftick/cluster-tls/tls.crt"
  "cluster-key" "/etc/halftick/cluster-tls/tls.key"
  "cluster-ca" "/etc/halftick/cluster-tls/ca.crt"
  "accounts" "/etc/halftick/accounts/accounts.json"
  "fix-ports" "/etc/halftick/accounts/fix-ports.json" -}}
{{- $files := dict "accounts" (list "accounts.json" "fix-ports.json") "clusterTls" (list "tls.crt" "tls.key" "ca.crt") -}}
{{- if .Values.tls.enabled -}}
  {{- $flags = merge $flags (dict "tls-cert" "/etc/halftick/tls/tls.crt" "tls-key" "/etc/halftick/tls/tls.key") -}}
  {{- $_ := set $files "tls" (list "tls.crt" "tls.key") -}}
{{- end -}}
{{- range $flag, $value := .Values.settings -}}
  {{- if or (hasKey $flags $flag) (has $flag (list "data" "postgres" "seed-node" "tls-cert" "tls-key")) -}}
    {{- fail (printf "settings.%s is the chart's to set: remove it." $flag) -}}
  {{- end -}}
  {{- $_ := set $flags $flag (kindIs "float64" $value | ternary (int64 $value) $value | join ",") -}}
{{- end -}}
{{- /* The first release finds the others only by name. */ -}}
{{- if regexMatch "^v?0\\.1\\.0($|[-+_@])" .Values.image.tag -}}
  {{- $flags = set (omit $flags "cluster-alias") "cluster" (get $flags "cluster-alias") -}}
{{- end -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "halftick.metadata" (list . "" "node") | nindent 2 }}
spec:
  replicas: {{ .Values.replicas }}
  serviceName: {{ $name }}-nodes
  # The database decides which node founds the cluster, so none has to be first.
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{ $selector }}
  template:
    metadata:
      labels: {{ $selector }}
      annotations:
        # A node reads its files once, so a change to them must restart it.
        checksum/secrets: {{ toJson .Values.made | sha256sum | quote }}
        {{- with .Values.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "halftick.pod" (list . 1654) | nindent 6 }}
      # The pause below, up to 30 seconds for the requests in hand, and then the hand-over.
      terminationGracePeriodSeconds: 60
      affinity:
        podAntiAffinity:
          {{- if eq .Values.antiAffinity "required" }}
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: {{ $selector }}
          {{- end }}
          preferredDuringSchedulingIgnoredDuringExecution:
            {{- range $topology, $weight := dict "kubernetes.io/hostname" 100 "topology.kubernetes.io/zone" 50 }}
            - weight: {{ $weight }}
              podAffinityTerm:
                topologyKey: {{ $topology }}
                labelSelector:
                  matchLabels: {{ $selector }}
            {{- end }}
      containers:
        - name: halftick
          {{- include "halftick.image" . | nindent 10 }}
          args:
            - serve
            {{- range $flag, $value := $flags }}
            - {{ print "--" $flag "=" $value | quote }}
            {{- end }}
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: HALFTICK_SEED_NODE
              valueFrom:
                configMapKeyRef: { name: {{ $name }}-seeds, key: seeds }
            - name: HALFTICK_POSTGRES
              valueFrom:
                secretKeyRef: { name: {{ include "halftick.secret" (list . "postgres") | quote }}, key: uri }
          ports:
            - { name: http, containerPort: 8080 }
            - { name: fix, containerPort: 9878 }
            - { name: feed, containerPort: 9879 }
            - { name: cluster, containerPort: 7000 }
          # Only readiness depends on the database and the other nodes: a restart would bring back neither.
          startupProbe:
            httpGet: { path: /health/live, port: http, scheme: {{ $scheme }} }
            periodSeconds: 1
            timeoutSeconds: 3
            failureThreshold: 120
          livenessProbe:
            httpGet: { path: /health/live, port: http, scheme: {{ $scheme }} }
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 4
          readinessProbe:
            httpGet: { path: /health/ready, port: http, scheme: {{ $scheme }} }
            periodSeconds: 2
            timeoutSeconds: 3
            failureThreshold: 2
          lifecycle:
            # The Services take a moment to stop sending new connections here, and in a rolling restart the pod before this one is
            # taking its share of the symbols. minReadySeconds cannot wait for that: with Parallel, Kubernetes 1.30 to 1.33 ignore it.
            preStop:
              sleep: { seconds: 5 }
          terminationMessagePolicy: FallbackToLogsOnError
          resources: {{ toJson .Values.resources }}
          {{- include "halftick.confined" . | nindent 10 }}
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
            {{- range $secret, $_ := $files }}
            - { name: {{ kebabcase $secret }}, mountPath: /etc/halftick/{{ kebabcase $secret }}, readOnly: true }
            {{- end }}
      volumes:
        - { name: tmp, emptyDir: {} }
        {{- range $secret, $keys := $files }}
        - name: {{ kebabcase $secret }}
          secret:
            secretName: {{ include "halftick.secret" (list $ $secret) | quote }}
            items:
              {{- range $keys }}
              - { key: {{ . }}, path: {{ . }} }
              {{- end }}
        {{- end }}
---
# The nodes that may found the cluster, and the way to members that record no address in the database.
# It is outside the pod's template so that scaling restarts no pod.
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "halftick.metadata" (list . "-seeds" "node") | nindent 2 }}
data:
  {{- $seeds := list }}
  {{- range until (int .Values.replicas | max 1 | int) }}
  {{- $seeds = append $seeds (printf "%s-%d.%s:7000" $name . (include "halftick.nodesDomain" $)) }}
  {{- end }}
  seeds: {{ join "," $seeds }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "halftick.metadata" (list . "" "node") | nindent 2 }}
spec:
  maxUnavailable: 1
  # Without the database no node is ready, which must not block the draining of a machine.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{ $selector }}
