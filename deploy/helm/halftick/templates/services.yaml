{{- /* Takes (list $ KEY), where the key is service or fixService. */ -}}
{{- define "halftick.exposure" -}}
{{- $service := get (first .).Values (last .) -}}
type: {{ $service.type }}
{{- if ne $service.type "ClusterIP" }}
externalTrafficPolicy: {{ $service.externalTrafficPolicy }}
{{- end }}
{{- with $service.loadBalancerSourceRanges }}
  {{- if ne $service.type "LoadBalancer" }}
    {{- fail (printf "%s.loadBalancerSourceRanges needs the type LoadBalancer: set that, or remove the ranges." (last $)) }}
  {{- end }}
loadBalancerSourceRanges: {{ toJson . }}
{{- end }}
{{- end -}}

{{- $selector := include "halftick.selector" (list . "node") | fromYaml | toJson -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "halftick.metadata" (list . "" "clients") | nindent 2 }}
  annotations: {{ toJson .Values.service.annotations }}
spec:
  {{- include "halftick.exposure" (list . "service") | nindent 2 }}
  selector: {{ $selector }}
  ports:
    - { name: http, port: 8080, targetPort: http, appProtocol: {{ include "halftick.scheme" . }} }
    - { name: feed, port: 9879, targetPort: feed }
---
# Any node serves any session, so it needs no affinity.
apiVersion: v1
kind: Service
metadata:
  {{- include "halftick.metadata" (list . "-fix" "clients") | nindent 2 }}
  annotations: {{ toJson .Values.fixService.annotations }}
spec:
  {{- include "halftick.exposure" (list . "fixService") | nindent 2 }}
  selector: {{ $selector }}
  ports:
    - { name: fix, port: 9878, targetPort: fix }
---
# Gives each pod its DNS name. A pod of the first release needs that before it can join, and so be ready.
apiVersion: v1
kind: Service
metadata:
  {{- include "halftick.metadata" (list . "-nodes" "node") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{ $selector }}
  ports:
    - { name: cluster, port: 7000, targetPort: cluster }
    - { name: http, port: 8080, targetPort: http, appProtocol: {{ include "halftick.scheme" . }} }
