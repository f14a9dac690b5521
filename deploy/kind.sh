#!/usr/bin/env bash
# Installs the chart on a kind cluster of its own, and tests it through an upgrade and a killed node.
# Needs docker, kind, helm and kubectl. With --keep, the cluster stays afterwards.
set -euo pipefail
cd "$(dirname "$0")/.."

fail() { echo "kind.sh: $1" >&2; exit "$2"; }
step() { printf '\n== %s (at %ss)\n' "$1" "$SECONDS"; }

keep=$*
[[ $keep == "" || $keep == --keep ]] || fail "The only option is --keep." 2
for program in docker kind kubectl helm; do
  command -v "$program" >/dev/null || fail "This needs $program, which is not on the PATH." 2
done

cluster=halftick-$$
image=halftick:0.2.0

# A kubeconfig of its own keeps every command below away from your other clusters.
KUBECONFIG=$(mktemp)
export KUBECONFIG HELM_NAMESPACE=halftick
unset "${!HELM_KUBE@}"
kube() { kubectl --namespace halftick "$@"; }
secrets() { kube get secrets halftick-{keys,tls,cluster-tls,postgres} --output 'jsonpath={.items[*].data}'; }

report() {
  step "What the cluster was doing"
  kube get pods --output wide
  kube get events --sort-by .lastTimestamp
  for pod in $(kube get pods --output name); do
    step "The log of $pod"
    kube logs "$pod" --previous --tail 100 2>/dev/null
    kube logs "$pod" --tail 200
  done
}

started=
finish() {
  if (($? != 0)) && [[ $started ]]; then report || true; fi
  if [[ $keep ]]; then
    echo "Kept: export KUBECONFIG=$KUBECONFIG, and in the end: kind delete cluster --name $cluster"
  else
    kind delete cluster --name "$cluster"
    rm -f "$KUBECONFIG"
  fi
}
trap finish EXIT

step "Build the image, and start a cluster"
docker build --file deploy/Dockerfile --tag "$image" .
kind create cluster --name "$cluster" --wait 5m
started=yes
kind load docker-image "$image" --name "$cluster"

step "Install, under the restricted Pod Security Standard"
kubectl create namespace halftick
kubectl label namespace halftick pod-security.kubernetes.io/enforce=restricted
helm install halftick deploy/helm/halftick --values deploy/helm/halftick/values-small.yaml --wait --timeout 10m
helm test halftick --logs

step "Trade"
kube apply --filename deploy/chaos/exercise.yaml
kube wait pod/halftick-exercise --for condition=Ready --timeout 2m

step "Upgrade, which restarts each node and must keep the Secrets"
before=$(secrets)
helm upgrade halftick deploy/helm/halftick --reuse-values --set settings.log-level=information
kube rollout status statefulset/halftick --timeout 4m
after=$(secrets)
[[ $after == "$before" ]] || fail "The upgrade changed a Secret." 1

# Even a forced deletion sends SIGTERM first, so the signal comes from the container runtime.
step "Kill the first node"
state() { kube get pod halftick-0 --output "jsonpath={.status.containerStatuses[0].$1}"; }
[[ $(kube get pods --output 'jsonpath={..restartCount}') != *[1-9]* ]] || fail "A container restarted in the upgrade." 1
container=$(state containerID)
docker exec "$cluster-control-plane" ctr --namespace k8s.io tasks kill --signal SIGKILL "${container#containerd://}"
kube wait pod/halftick-0 --for 'jsonpath={.status.containerStatuses[0].restartCount}=1' --timeout 1m
[[ $(state lastState.terminated.exitCode) == 137 ]] || fail "The node did not end by SIGKILL." 1
kube wait pod/halftick-0 --for condition=Ready --timeout 2m
[[ $(kube get pod halftick-exercise --output 'jsonpath={.status.phase}') == Running ]] || fail "The exercise ended before the faults did." 1

step "The verdict"
kube logs halftick-exercise --follow
kube wait pod/halftick-exercise --for 'jsonpath={.status.phase}=Succeeded' --timeout 1m
