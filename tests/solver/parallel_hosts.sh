# shellcheck shell=bash
# For the tests on several hosts. A host is a set of namespaces with its own name, network, processes
# and home, wired only to the test, which is itself in namespaces without any other network. So
# nothing outside is reached or changed, and every process ends with the test.

readonly SKIPPED=77
readonly OWN_PROCESSES=(unshare --uts --pid --fork --kill-child --mount-proc)
PATH=$PATH:/usr/sbin:/sbin
declare -A host_process

skip() {
  echo "SKIPPED: $*"
  exit "$SKIPPED"
}

fail() {
  echo "FAILED: $*"
  tail -n 20 "$work"/*.log
  exit 1
}

await() {
  local deadline=$((SECONDS + 60))
  until "$@"; do
    ((SECONDS < deadline)) || fail "gave up waiting for: $*"
    sleep 0.1
  done
}

# enter_namespaces FOLDER_OF_THE_PROGRAMS NEEDED_PROGRAM...
# Runs the calling script again inside them, and returns only there.
enter_namespaces() {
  programs=$(realpath "$1")
  if [[ -n ${XNFKIT_HOSTS_FOLDER-} ]]; then
    work=$XNFKIT_HOSTS_FOLDER
    cd "$work" || exit
    furnish_namespaces
    return
  fi
  local program
  for program in ip nsenter unshare "${@:2}"; do
    command -v "$program" >/dev/null || skip "no $program; .ci/run installs it"
  done
  ((EUID == 0)) || skip "the daemons need root"
  "${OWN_PROCESSES[@]}" --net ip link add type veth || skip "this machine lets us make no network"
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  XNFKIT_HOSTS_FOLDER=$work "${OWN_PROCESSES[@]}" --net "$0" "$programs"
  exit
}

furnish_namespaces() {
  mkdir private bin
  mount -t tmpfs tmpfs /run
  mkdir /run/home
  export HOME=/run/home
  hostname front
  ip link set lo up
  printf '127.0.0.1 localhost\n10.0.0.1 front\n10.0.1.2 node1\n10.0.2.2 node2\n' >hosts
  { echo "root:*:0:0::$HOME:/bin/bash" && grep -v '^root:' /etc/passwd; } >passwd
  mount --bind hosts /etc/hosts
  mount --bind passwd /etc/passwd
  ip address add 10.0.0.1/32 dev lo

  # The driver finds this xnf-cubes beside itself. It notes the host of each job. A host that is
  # doomed takes an engine that will not finish, so that it is certain to die at work.
  cp "$programs/xnf-cluster" bin
  ln -s "$programs/xnf-check" bin
  cat >bin/xnf-cubes <<END
#!/bin/bash
echo "\$HOSTNAME" >>"$work/hosts.log"
[[ -e "$work/\$HOSTNAME.doomed" ]] || exec "$programs/xnf-cubes" "\$@"
"$programs/xnf-cubes" "\$@" --engine=boolean &
sleep 0.1
kill -STOP \$! && touch "$work/\$HOSTNAME.busy"
sleep infinity
END
  chmod +x bin/xnf-cubes
  PATH=$work/bin:$PATH
}

# start_host NUMBER DAEMON...: the host cannot see into $work/private.
start_host() {
  local name=node$1
  ip netns add "$name"
  ip link add "$name" type veth peer name wire netns "$name"
  ip address add "10.0.$1.1/24" dev "$name"
  ip link set "$name" up
  ip -netns "$name" -batch - <<END
link set lo up
address add 10.0.$1.2/24 dev wire
link set wire up
route add 10.0.0.1 via 10.0.$1.1
END
  mkdir "$name.home"
  # shellcheck disable=SC2016
  nsenter --net="/run/netns/$name" "${OWN_PROCESSES[@]}" bash -ec \
    'hostname "$0"; mount --bind "$0.home" "$HOME"; mount -t tmpfs tmpfs private; "$@" & wait' \
    "$name" "${@:2}" &>"$name.log" &
  host_process[$name]=$!
  disown
}

# Kills all processes of the host while it is solving.
kill_host_at_work() {
  await test -e "$1.busy"
  kill -KILL "${host_process[$1]}"
}

generate_formulas() {
  "$programs/xnf-fuzz" generate dense -q --variables 21 --width 3 --clauses 130 unsatisfiable.xnf
  "$programs/xnf-fuzz" generate dense -q --variables 60 --width 3 --clauses 400 hard.xnf
  sed -e 's/^p xnf 60/p xnf 61/' -e '/^[cp]/!s/^/-61 /' hard.xnf >satisfiable.xnf
}

# The second cube has a model. The first is far too hard, so only a job that is ended lets a run end.
make_folder_with_a_model() {
  mkdir "$1"
  cp satisfiable.xnf "$1/formula.xnf"
  printf 'p xnf 61 2\n-61 0\n61 0\n' >"$1/manifest.xnf"
}

# expect_exit CODE ARGUMENT...
expect_exit() {
  local status=0
  : >"$work/hosts.log"
  xnf-cluster "${@:2}" &>driver.log || status=$?
  ((status == $1)) || fail "exit code $status, not $1, from: ${*:2}"
}

expect_hosts() {
  [[ $(sort -u hosts.log | xargs) == "$*" ]] || fail "the jobs did not run on $*"
}

no_solver_runs() { ! grep -qsx xnf-cubes /proc/[0-9]*/comm; }
