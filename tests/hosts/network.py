"""Hosts in network namespaces, joined by a switch in one more. Nothing leads out of them."""
from harness import wait_for


class Network:
    def __init__(self, lab, name, hosts):
        self.lab, self.name, self.hosts = lab, name, hosts
        self.made = []
        lab.write("hosts", "".join(f"{self.ipv4(host)} {host}\n" for host in hosts))

    def ipv4(self, host):
        return f"10.77.0.{self.hosts.index(host) + 1}"

    def ipv6(self, host):
        return f"fd77::{self.hosts.index(host) + 1}"

    def namespace(self, host):
        return f"{self.name}-{host}"

    def start(self, host, script):
        """Runs a shell script on a host, which knows the others by name."""
        return self.lab.start("ip", "netns", "exec", self.namespace(host), "bash", "-ec",
                              f"mount --bind hosts /etc/hosts\n{script}")

    def call(self, host, script):
        return self.start(host, script).wait()

    def build(self):
        for host in ["switch", *self.hosts]:
            self.lab.call("ip", "netns", "add", self.namespace(host))
            self.made.append(host)
        self.call("switch", "ip link add lan up type bridge")
        for host in self.hosts:
            self.call("switch", f"ip link add to-{host} up master lan type veth "
                                f"peer name eth0 netns {self.namespace(host)}")
            self.call(host, f"""ip link set lo up; ip link set eth0 up
                                ip address add {self.ipv4(host)}/24 dev eth0
                                ip address add {self.ipv6(host)}/64 dev eth0 nodad""")

    def delay(self, host, ms, jitter):
        """Splices a slow wire into the host's link. Not every kernel has netem."""
        near, far = f"near-{host}", f"far-{host}"
        hub = f"{self.lab.environment['XDG_RUNTIME_DIR']}/{host}"
        self.call("switch", f"""ip link add via-{host} up type bridge
                                ip tuntap add {near} mode tap; ip tuntap add {far} mode tap
                                ip link set to-{host} master via-{host}
                                ip link set {near} up master via-{host}
                                ip link set {far} up master lan""")
        # Both read commands from standard input, and leave at its end.
        self.lab.call("mkfifo", f"{hub}.input")
        self.start("switch", f"exec vde_switch --hub --tap {near} --sock {hub} <>{hub}.input")
        wait_for((self.lab / hub / "ctl").exists, "the hub")
        self.start("switch", f"exec wirefilter -v {hub}:tap://{far} -d {ms}+{jitter} <>{hub}.input")

    def drop(self, host, percent):
        """Drops that share of what reaches the host, from now on."""
        self.call(host, f"""nft -f - <<<'flush ruleset; table inet faults {{ chain input {{
            type filter hook input priority 0
            iif eth0 numgen random mod 100 offset 1 <= {percent} counter drop
        }}; }}'""")

    def dropped(self, host):
        return int(self.call(host, "nft list ruleset").out.split("packets")[1].split()[0])

    def destroy(self):
        for host in self.made:
            self.lab.call("ip", "netns", "delete", self.namespace(host))
