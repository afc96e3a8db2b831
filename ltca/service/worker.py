"""A process that does one request after another. Both ways, a message is a line of JSON."""

import json
import queue
import sys
from pathlib import Path
from typing import Any

from ltca.execution.processes import end_with_parent
from ltca.service.orders import order_of
from ltca.service.store import Job
from ltca.service.tasks import Task, preview
from ltca.service.worker_process import MARK
from ltca.support.errors import ConvergenceError, outcome_of


def _tell(**message: object) -> None:
    sys.stdout.write(f"\n{MARK}{json.dumps(message)}\n")
    sys.stdout.flush()


def _answer(request: dict[str, Any]) -> object:
    def progress(text: str) -> None:
        _tell(progress=text)

    if "preview" in request:
        return preview(request["preview"], progress)
    job, inputs, outputs = Job(**request["job"]), Path(request["inputs"]), Path(request["outputs"])
    # These spread their variants over the cluster themselves.
    if (scheduler := request.get("scheduler")) is None or job.kind in ("compare", "optimize", "tolerances", "design"):
        Task(order_of(job.kind, inputs, job.inputs, job.options), outputs, progress, scheduler).do()
    else:
        from ltca.service.on_cluster import do_on_cluster

        progress("On the cluster")
        do_on_cluster(job, inputs, outputs, scheduler)
    return None


def main() -> None:
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    end_with_parent(requests.put)
    while True:
        outcome = outcome_of(_answer, json.loads(requests.get()))
        if isinstance(outcome, Exception):
            _tell(error=f"No result: {outcome}." if isinstance(outcome, ConvergenceError) else str(outcome))
        else:
            _tell(result=outcome)


if __name__ == "__main__":
    main()
