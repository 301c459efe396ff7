#!/usr/bin/env bash
# Runs xnf-cluster against a real Slurm of one node, which this script starts and stops. The daemons
# live in namespaces of their own, whose only network is loopback, and end with the script.
# Usage: parallel_slurm_test.sh FOLDER_OF_THE_PROGRAMS
set -euo pipefail

readonly SKIPPED=77
readonly NAMESPACES=(unshare --net --uts --pid --fork --kill-child --mount-proc)
programs=$(realpath "$1")
PATH=$programs:$PATH:/usr/sbin:/sbin

skip() {
  echo "SKIPPED: $*"
  exit "$SKIPPED"
}

fail() {
  echo "FAILED: $*"
  tail -n 20 "$work"/*.log
  exit 1
}

write_configuration() {
  cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=test Nodes=localhost Default=YES
END
}

await() {
  for _ in {1..300}; do
    if "$@"; then return; fi
    sleep 0.1
  done
  fail "gave up waiting for: $*"
}

node_is_idle() { [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

start_slurm() {
  ip link set lo up
  # The resolver does not count 127.0.0.1 as having IPv4.
  ip address add 127.0.0.2/8 dev lo
  hostname localhost
  mkdir state spool
  write_configuration
  mungekey --create --keyfile "$work/munge.key"
  munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" &>munged.log &
  await test -S munge.socket
  slurmctld -D &>slurmctld.log &
  slurmd -D &>slurmd.log &
  await node_is_idle
}

expect_exit() {
  local status=0
  xnf-cluster --scheduler slurm "${@:2}" &>driver.log || status=$?
  ((status == $1)) || fail "exit code $status, not $1, from: ${*:2}"
}

test_refutation_and_repair() {
  xnf-fuzz generate dense -q --variables 21 --width 3 --clauses 130 unsatisfiable.xnf
  expect_exit 20 --cubes 4 unsatisfiable.xnf "refuted job" -- --partition test
  xnf-check --strict unsatisfiable.xnf "refuted job/proof.trace"
  truncate --size -3 "refuted job/pieces/2.piece"
  expect_exit 20 unsatisfiable.xnf "refuted job"
  grep -q '2.piece.*damaged' driver.log || fail "the damaged piece was not named"
  [[ $(cat "refuted job"/slurm/*.log | grep -c ': refuted') == 5 ]] ||
    fail "expected four cubes to be solved, and then one"
}

# The second cube has a model. The first is far too hard, so only a cancelled array lets this end.
test_model_ends_the_job() {
  xnf-fuzz generate dense -q --variables 60 --width 3 --clauses 400 hard.xnf
  sed -e 's/^p xnf 60/p xnf 61/' -e '/^[cp]/!s/^/-61 /' hard.xnf >satisfiable.xnf
  mkdir satisfied
  cp satisfiable.xnf satisfied/formula.xnf
  printf 'p xnf 61 2\n-61 0\n61 0\n' >satisfied/manifest.xnf
  expect_exit 10 satisfiable.xnf satisfied
  await queue_is_empty
  [[ ! -e satisfied/pieces/1.piece ]] || fail "the hard cube left a piece"
}

if [[ -z ${2-} ]]; then
  for program in slurmctld slurmd sbatch munged ip unshare; do
    command -v "$program" >/dev/null ||
      skip "no $program; install slurmctld, slurmd, slurm-client, munge and iproute2"
  done
  ((EUID == 0)) || skip "Slurm's daemons need root"
  "${NAMESPACES[@]}" true || skip "this machine does not let us make namespaces"
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  "${NAMESPACES[@]}" "$0" "$programs" "$work"
  exit
fi

work=$2
export SLURM_CONF=$work/slurm.conf
cd "$work"
start_slurm
test_refutation_and_repair
test_model_ends_the_job
expect_exit 1 unsatisfiable.xnf refused -- --partition absent
grep -q 'sbatch refused' driver.log || fail "a refused job went unreported"
echo "Slurm $(sinfo --version | cut -d' ' -f2) ran every job."
