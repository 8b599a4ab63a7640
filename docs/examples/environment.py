"""An environment with reset and step, in plain Python.

    python3 environment.py etcsim control SCENARIO
"""
import json
import subprocess
import sys


class Railway:
    """An action is the set of trains to hold. The reward is the fall in their total lateness."""

    def __init__(self, command, step_s=30):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8")
        self.step_s = step_s
        self.late = {}

    def call(self, method, *params):
        message = {"jsonrpc": "2.0", "id": 1, "method": method, "params": params}
        print(json.dumps(message), file=self.process.stdin, flush=True)
        answer = json.loads(self.process.stdout.readline())
        if "error" in answer:
            raise RuntimeError(answer["error"]["message"])
        return answer["result"]

    def reset(self, seed=None):
        self.call("reset", seed)
        self.late = {}
        return self.call("trains")

    def step(self, held=()):
        for train in self.call("trains"):
            if train["held"] != (train["id"] in held):
                self.call("release" if train["held"] else "hold", train["id"])
        goes_on = self.call("runUntil", self.call("now") + self.step_s)
        trains = self.call("trains")
        before = sum(self.late.values())
        self.late.update({train["id"]: max(train["late_s"], 0) for train in trains})
        return trains, before - sum(self.late.values()), not goes_on

    def close(self):
        self.process.stdin.close()
        self.process.wait()


if __name__ == "__main__":
    railway = Railway(sys.argv[1:])
    trains, total, done = railway.reset(seed=1), 0, False
    while not done:
        trains, reward, done = railway.step()
        total += reward
    print(json.dumps({"status": railway.call("finish")["status"], "reward": total}))
    railway.close()
