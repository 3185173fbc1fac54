"""Talks to a live view's server as its page does."""
import http.client
import json
import re
from urllib.parse import urlencode

from harness import DEADLINE, SCHEDULER, read_trace, wait_for


class LiveView:
    def __init__(self, lab, *arguments, program=SCHEDULER, **options):
        self.lab = lab
        desktop = {"DISPLAY": "", "WAYLAND_DISPLAY": "", **options.pop("env", {})}
        self.process = lab.start(program, *arguments, env=desktop, **options).says("view it at")
        self.url, port, self.token = re.search(r"(http://127.0.0.1:(\d+)/\?token=(\w+))\n",
                                               self.process.out + self.process.err).groups()
        self.port = int(port)

    def ask(self, path, body=None, headers=None, method=None, **query):
        """The status and text of an answer. A value of None is left out of the query."""
        query = {key: value for key, value in {"token": self.token, **query}.items()
                 if value is not None}
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=DEADLINE)
        connection.request(method or ("GET" if body is None else "POST"),
                           f"{path}?{urlencode(query)}",
                           json.dumps(body) if isinstance(body, dict) else body, headers or {})
        with connection.getresponse() as response:
            answer = response.status, response.read().decode()
        connection.close()
        return answer

    def command(self, command, **more):
        assert self.ask("/command", {"command": command, **more}) == (200, "done\n")

    def fault(self, action, *robots, **more):
        self.command("fault", step={"action": action, "robots": robots, **more})

    def follow(self, until):
        """All scenes so far, and the first update that has a still and meets the condition."""
        scenes, position, still = [], {}, None

        def poll():
            nonlocal position, still
            update = json.loads(self.ask("/updates", **position)[1])
            scenes.extend(update["scenes"])
            position = update["position"]
            still = update["still"] = update["still"] or (None if update["scenes"] else still)
            return update["status"] and still and until(update) and update
        return scenes, wait_for(poll, "an update")

    def reaches(self, state):
        return self.follow(lambda update: update["status"]["state"] == state
                           and not update["status"].get("pending"))

    def save(self):
        status, text = self.ask("/scenario")
        assert status == 200, text
        return self.lab.write("saved.yaml", text)


def rounds_of(path):
    """A trace's records after the first, without the notes that come of a step's being live.

    A run is judged only once its script is over, so a scripted one has less to confirm.
    """
    return [{key: value for key, value in record.items() if key not in ("live", "unconfirmed")}
            for record in read_trace(path)[1:]]
