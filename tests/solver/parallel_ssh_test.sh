#!/usr/bin/env bash
# Runs xnf-cluster with GNU Parallel on two hosts, each with an sshd that this script starts.
# Usage: parallel_ssh_test.sh FOLDER_OF_THE_PROGRAMS
set -euo pipefail

# shellcheck source=tests/solver/parallel_hosts.sh
source "$(dirname "$0")/parallel_hosts.sh"
readonly HOSTS=(--sshlogin "1/node1,1/node2")

start_hosts() {
  mkdir /run/sshd "$HOME/.ssh"
  ssh-keygen -q -t ed25519 -N '' -f host_key
  ssh-keygen -q -t ed25519 -N '' -f "$HOME/.ssh/id_ed25519"
  cp "$HOME/.ssh/id_ed25519.pub" authorized_keys
  echo "node1,node2 $(cat host_key.pub)" >"$HOME/.ssh/known_hosts"
  printf 'BatchMode yes\nKexAlgorithms curve25519-sha256\n' >"$HOME/.ssh/config"
  cat >sshd_config <<END
HostKey $work/host_key
AuthorizedKeysFile $work/authorized_keys
PidFile none
StrictModes no
PasswordAuthentication no
SetEnv PATH=$work/bin:/usr/bin:/bin
END
  local number
  for number in 1 2; do
    start_host "$number" "$(command -v sshd)" -D -e -f "$work/sshd_config"
    await grep -qs listening "node$number.log"
  done
}

test_hosts_that_share_the_folder() {
  expect_exit 20 --cubes 8 --batch 4 unsatisfiable.xnf "shared {}" -- "${HOSTS[@]}"
  expect_hosts node1 node2
  xnf-check -q --strict unsatisfiable.xnf "shared {}/proof.trace"
}

# The name is one that GNU Parallel and rsync would each read something into.
test_only_records_travel() {
  local folder="private/é{} it's {#}"
  LC_ALL=C expect_exit 20 --transfer --check pieces --cubes 8 --batch 4 unsatisfiable.xnf \
    "$folder" -- "${HOSTS[@]}"
  expect_hosts node1 node2
  [[ -s $folder/records/8.record && -z $(ls "$folder/pieces") ]] || fail "expected records alone"
  [[ -z $(find node?.home -type f) ]] || fail "files were left on the hosts"
}

test_hosts_learn_that_the_folder_is_extended() {
  expect_exit 20 --transfer --extended --cubes 4 --batch 2 unsatisfiable.xnf private/extended \
    -- "${HOSTS[@]}"
  xnf-check -q --strict unsatisfiable.xnf private/extended/proof.trace
  rm private/extended/extended
  xnf-cubes status private/extended >status.log 2>&1 || fail "the pieces count without the mark"
  grep -q 'an extended trace' status.log || fail "the hosts wrote plain pieces"
}

test_models_travel_both_ways() {
  mkdir -p private/costs/models
  printf 'h 1 2 0\n5 1 0\n2 -1 0\n1 -2 0\n' | tee costs.wcnf >private/costs/formula.xnf
  printf 'p xnf 2 2\n1 0\n-1 0\n' >private/costs/manifest.xnf
  printf 's SATISFIABLE\nv 1 2 0\n' >private/costs/models/3.model
  expect_exit 30 --transfer costs.wcnf private/costs -- "${HOSTS[@]}"
  grep -qx 'o 2' driver.log || fail "the better model did not come back"
  [[ ! -e private/costs/models/6.model ]] || fail "a host did not get the first model"
  [[ -z $(find node?.home -type f) ]] || fail "files were left on the hosts"
}

test_model_ends_the_job_on_the_other_host() {
  make_folder_with_a_model private/satisfied
  expect_exit 10 --transfer satisfiable.xnf private/satisfied -- "${HOSTS[@]}"
  await no_solver_runs
}

test_killed_host() {
  touch node2.doomed
  kill_host_at_work node2 &
  expect_exit 0 --transfer --cubes 8 --batch 4 unsatisfiable.xnf private/lost -- "${HOSTS[@]}"
  grep -q '4 refuted, 4 missing' driver.log || fail "the lost cubes were not named"
  expect_exit 20 --transfer --batch 4 unsatisfiable.xnf private/lost -- --sshlogin 1/node1
  [[ $(grep -c 'refuted after' driver.log) == 4 ]] || fail "more was solved than was lost"
  xnf-check -q --strict unsatisfiable.xnf private/lost/proof.trace
}

enter_namespaces "$1" parallel rsync ssh ssh-keygen sshd
start_hosts
generate_formulas
test_hosts_that_share_the_folder
test_only_records_travel
test_hosts_learn_that_the_folder_is_extended
test_models_travel_both_ways
test_model_ends_the_job_on_the_other_host
test_killed_host
echo "$(parallel --version | sed -n 1p) ran every job."
