{{/*
Works out the contents of the chart's Secrets into .Values.made, once for all templates. Each value is taken from the Secret
that the release already has, and is made only if it is not there.
*/}}
{{- define "halftick.makeSecrets" -}}
{{- if not .Values.made -}}
  {{- $_ := set .Values "made" dict -}}
  {{- $own := .Values.existingSecrets -}}
  {{- if not $own.accounts }}{{ include "halftick.makeAccounts" . }}{{ end -}}
  {{- if and .Values.tls.enabled (not $own.tls) }}{{ include "halftick.makeTls" . }}{{ end -}}
  {{- if not $own.clusterTls }}{{ include "halftick.makeClusterTls" . }}{{ end -}}
  {{- if not $own.postgres }}{{ include "halftick.makePostgres" . }}{{ end -}}
{{- end -}}
{{- end -}}

{{/* Takes (list $ SUFFIX), and gives that Secret's present contents as JSON. */}}
{{- define "halftick.kept" -}}
{{- $ := first . -}}
{{- $kept := dict -}}
{{- range $key, $value := (lookup "v1" "Secret" $.Release.Namespace (print (include "halftick.name" $) "-" (last .))).data -}}
  {{- $_ := set $kept $key (b64dec $value) -}}
{{- end -}}
{{- toJson $kept -}}
{{- end -}}

{{/* The keys are in a Secret that no node mounts: nodes get their hashes. */}}
{{- define "halftick.makeAccounts" -}}
{{- $kept := include "halftick.kept" (list . "keys") | fromJson -}}
{{- $keys := dict -}}
{{- $accounts := list -}}
{{- range $name, $account := .Values.accounts -}}
  {{- $account = set (deepCopy $account) "name" $name -}}
  {{- if not (hasKey $account "keyHashes") -}}
    {{- $_ := set $keys $name (get $kept $name | default (print "htk_" (randAlphaNum 43))) -}}
    {{- $_ := set $account "keyHashes" (list (print "sha256:" (sha256sum (get $keys $name)))) -}}
  {{- end -}}
  {{- $accounts = append $accounts $account -}}
{{- else -}}
  {{- fail "There are no accounts: add one to accounts, or name a Secret in existingSecrets.accounts." -}}
{{- end -}}
{{- $ports := list -}}
{{- range $sender, $port := .Values.fixPorts -}}
  {{- if not (hasKey $.Values.accounts $port.account) -}}
    {{- fail (printf "fixPorts.%s is for the account '%s', which is not in accounts: add it, or set the port to null." $sender $port.account) -}}
  {{- end -}}
  {{- $password := get $kept (print "fix." $sender) | default (randAlphaNum 20) -}}
  {{- $_ := set $keys (print "fix." $sender) $password -}}
  {{- $ports = append $ports (merge (dict "senderCompId" $sender "password" $password) $port) -}}
{{- end -}}
{{- $_ := set .Values.made "keys" $keys -}}
{{- $_ := set .Values.made "accounts" (dict "accounts.json" (toJson (dict "accounts" $accounts)) "fix-ports.json" (toJson (dict "ports" $ports))) -}}
{{- end -}}

{{/*
The authority is kept, so that clients go on trusting a certificate that is issued again, for other names or in its last year.
Apple's systems refuse a server's certificate that lasts over 825 days. One with no date of expiry here is from a chart that made those.
*/}}
{{- define "halftick.makeTls" -}}
{{- $name := include "halftick.name" . -}}
{{- $hosts := list "localhost" (print "*." (include "halftick.nodesDomain" .)) -}}
{{- range $service := list $name (print $name "-fix") -}}
  {{- $inNamespace := print $service "." $.Release.Namespace -}}
  {{- $hosts = concat $hosts (list $service $inNamespace (print $inNamespace ".svc") (print $service "." (include "halftick.domain" $))) -}}
{{- end -}}
{{- $addresses := list "127.0.0.1" -}}
{{- range .Values.tls.extraNames -}}
  {{- if regexMatch "^[0-9.]+$" . }}{{ $addresses = append $addresses . }}{{ else }}{{ $hosts = append $hosts . }}{{ end -}}
{{- end -}}
{{- $names := concat $hosts $addresses | join " " -}}
{{- $tls := include "halftick.kept" (list . "tls") | fromJson -}}
{{- $inAYear := dateInZone "2006-01-02" (dateModify "8760h" now) "UTC" -}}
{{- if or (ne (get $tls "names") $names) (lt (get $tls "expires") $inAYear) -}}
  {{- $days := 820 -}}
  {{- $ca := "" -}}
  {{- if hasKey $tls "ca.key" -}}
    {{- $ca = buildCustomCert (get $tls "ca.crt" | b64enc) (get $tls "ca.key" | b64enc) -}}
  {{- else -}}
    {{- $ca = genCA (print $name " authority") 3650 -}}
  {{- end -}}
  {{- $cert := genSignedCert $name $addresses $hosts $days $ca -}}
  {{- $tls = dict "tls.crt" $cert.Cert "tls.key" $cert.Key "ca.crt" $ca.Cert "ca.key" $ca.Key "names" $names -}}
  {{- $_ := set $tls "expires" (dateInZone "2006-01-02" (dateModify (printf "%dh" (mul $days 24)) now) "UTC") -}}
{{- end -}}
{{- $_ := set .Values.made "tls" $tls -}}
{{- end -}}

{{/* Whatever this authority signs may join the cluster, so it signs one certificate and its key is thrown away. */}}
{{- define "halftick.makeClusterTls" -}}
{{- $tls := include "halftick.kept" (list . "cluster-tls") | fromJson -}}
{{- if not $tls -}}
  {{- $ca := genCA (print (include "halftick.name" .) " cluster authority") 3650 -}}
  {{- $cert := genSignedCert "node" nil (list (print "*." (include "halftick.nodesDomain" .))) 3650 $ca -}}
  {{- $tls = dict "tls.crt" $cert.Cert "tls.key" $cert.Key "ca.crt" $ca.Cert -}}
{{- end -}}
{{- $_ := set .Values.made "cluster-tls" $tls -}}
{{- end -}}

{{- define "halftick.makePostgres" -}}
{{- if not .Values.postgres.bundled -}}
  {{- fail "postgres.bundled is false: name a Secret with your database's uri in existingSecrets.postgres." -}}
{{- end -}}
{{- $password := (include "halftick.kept" (list . "postgres") | fromJson).password | default (randAlphaNum 32) -}}
{{- $uri := printf "postgres://halftick:%s@%s-postgres.%s/halftick" $password (include "halftick.name" .) (include "halftick.domain" .) -}}
{{- $_ := set .Values.made "postgres" (dict "password" $password "uri" $uri) -}}
{{- end -}}
