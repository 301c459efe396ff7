#!/usr/bin/env bash
# Runs xnf-cluster against a real Slurm with a controller and two nodes, which this script starts.
# Usage: parallel_slurm_test.sh FOLDER_OF_THE_PROGRAMS
set -euo pipefail

# shellcheck source=tests/solver/parallel_hosts.sh
source "$(dirname "$0")/parallel_hosts.sh"

# Arrays have two tasks at most, one for each node.
write_configuration() {
  # The plugin for version 2 would make a control group on the real machine, though none is used.
  echo CgroupPlugin=cgroup/v1 >cgroup.conf
  cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=front
SlurmUser=root
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/%n.spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/%n.pid
SlurmdTimeout=3
MaxArraySize=3
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node[1-2] CPUs=1
PartitionName=test Nodes=node[1-2] Default=YES
END
}

nodes_are_idle() { [[ $(sinfo --noheader --format '%D %t' 2>/dev/null) == "2 idle" ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
task_is_running() { [[ -n $(squeue --noheader --states running) ]]; }

start_controller() {
  rm -f slurmctld.log
  slurmctld -D &>slurmctld.log &
  controller=$!
  await grep -qs 'Running as primary' slurmctld.log
}

start_slurm() {
  export SLURM_CONF=$work/slurm.conf
  mkdir state node1.spool node2.spool
  write_configuration
  mungekey --create --keyfile "$work/munge.key"
  munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" &>munged.log &
  await test -S munge.socket
  start_controller
  start_host 1 slurmd -D
  start_host 2 slurmd -D
  await nodes_are_idle
}

test_refutation_and_repair() {
  expect_exit 20 --scheduler slurm --cubes 4 unsatisfiable.xnf "100% {}" -- --partition test
  expect_hosts node1 node2
  xnf-check -q --strict unsatisfiable.xnf "100% {}/proof.trace"
  truncate --size -3 "100% {}/pieces/$(sed -n '1s/.*[,-]//p' "100% {}/slurm/cubes").piece"
  expect_exit 20 --scheduler slurm unsatisfiable.xnf "100% {}"
  grep -q 'piece.*damaged' driver.log || fail "the damaged piece was not named"
  [[ $(cat "100% {}"/slurm/*.log | grep -c ': refuted') == 5 ]] ||
    fail "expected four cubes to be solved, and then one"
}

test_model_ends_the_job() {
  make_folder_with_a_model satisfied
  expect_exit 10 --scheduler slurm satisfiable.xnf satisfied -- --quiet
  await queue_is_empty
  [[ ! -e satisfied/pieces/1.piece ]] || fail "the hard cube left a piece"
}

# The second driver adopts the array of one that was killed, and cancels it when the terminal closes.
test_drivers_that_end_early() {
  xnf-cluster --scheduler slurm --cubes 1 hard.xnf endless &>first.log &
  await task_is_running
  kill -KILL $!
  wait $! 2>/dev/null || true
  env --default-signal=HUP xnf-cluster --scheduler slurm hard.xnf endless &>driver.log &
  await grep -q 'waiting for job' driver.log
  [[ $(squeue --noheader | wc -l) == 1 ]] || fail "a second array was submitted"
  kill -HUP $!
  wait $! || fail "exit code $? after a hang-up"
  await queue_is_empty
}

# The controller reads the limit on the ids only when it starts.
test_array_with_gaps() {
  sed -i 's/^MaxArraySize=.*/MaxArraySize=20/' "$SLURM_CONF"
  kill "$controller"
  wait "$controller" || true
  start_controller
  expect_exit 20 --scheduler slurm --cubes 8 --rounds 1 unsatisfiable.xnf gaps -- --array=0,6,16-17
}

# Slurm notices, and runs the task again on the other node.
test_killed_node() {
  touch node2.doomed
  kill_host_at_work node2 &
  expect_exit 20 --scheduler slurm --check pieces --cubes 8 unsatisfiable.xnf survived
  [[ $(sort hosts.log | xargs) == "node1 node1 node2" ]] || fail "the task did not move to node1"
  xnf-check -q unsatisfiable.xnf --cubes survived/manifest.xnf --records survived/records
}

enter_namespaces "$1" munged sbatch slurmctld slurmd
start_slurm
generate_formulas
test_refutation_and_repair
test_model_ends_the_job
test_drivers_that_end_early
expect_exit 1 --scheduler slurm unsatisfiable.xnf refused -- --partition absent
grep -q 'sbatch refused' driver.log || fail "a refused job went unreported"
test_killed_node
test_array_with_gaps
echo "Slurm $(sinfo --version | cut -d' ' -f2) ran every job."
