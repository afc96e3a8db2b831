"""The service among its machine's faults."""

import os
import signal
import sys
import time
from contextlib import contextmanager

import psutil
import pytest
from fastapi.testclient import TestClient

import ltca
from ltca.case.writing import case_text
from ltca.service import worker_process
from ltca.service.app import application
from ltca.service.limits import Limits
from ltca.service.paths import without_paths
from ltca.service.store import Store
from validation.pairs import changed

# The gap makes for a warning that names the file.
LOG = "time [s],torque [Nm],speed [rpm]\n" + "".join(
    f"{t},{'' if t == 30 else 500 + 400 * (t % 2)},600\n" for t in range(61)
)


def half_done(server, case):
    """The id of a job that is under way."""
    one_step = changed(case, load=[{"torque": 900.0, "speed": 500.0, "hours": 1.0}])
    identity = server.submit("compare", {"a.toml": one_step}, options={"sweep": "ease_off.drive.twist=-20:20:6"})
    server.wait(identity, lambda job: "Variant" in job["progress"])
    return identity


def processes(server):
    main = psutil.Process(server.process.pid)
    return [main, *main.children()]


@contextmanager
def full_disk(server):
    """No file takes another byte."""
    if sys.platform != "linux":
        pytest.skip("only Linux sets the limits of another process")
    usual = psutil.Process().rlimit(psutil.RLIMIT_FSIZE)
    for each in processes(server):
        each.rlimit(psutil.RLIMIT_FSIZE, (0, usual[1]))
    yield
    for each in processes(server):
        each.rlimit(psutil.RLIMIT_FSIZE, usual)


def test_a_full_disk_fails_one_job_and_the_others_wait(start_service, service, service_result, tmp_path):
    server, case = start_service("--workers", 1), {"a.toml": service}
    running = half_done(server, service)
    waiting, cancelled, deleted = (server.submit("rate", case) for _ in range(3))
    with full_disk(server):
        error = server.wait(running)["error"]
        assert "File too large" in error and str(tmp_path) not in error
        assert server.wait(waiting, lambda job: "Waiting for room" in job["progress"])["status"] == "queued"
        # A large upload is held in the temporary folder first.
        for answer in (server.post("rate", case), server.post("spectrum", {"a.csv": "1\n" * 1_000_000})):
            assert answer.status_code == 507 and "Free some disk space" in answer.json()["detail"]
        assert server.api.post("cases", files={"files": ("a.toml", "a = 1")}).status_code == 507
        assert server.api.post(f"jobs/{cancelled}/cancel").json()["status"] == "cancelled"
        assert server.api.delete(f"jobs/{deleted}").status_code == 204
        assert {path.name for path in (tmp_path / "data/jobs").iterdir()} == {running, waiting, cancelled}
    assert server.summary(waiting)["loads"]
    server.kill()
    assert [job["status"] for job in start_service().api.get("jobs").json()] == ["cancelled", "done", "failed"]


def test_a_store_that_exists_is_held_without_a_write(tmp_path):
    Store(tmp_path).close()
    store = Store(tmp_path)
    assert not any(path.stat().st_size for path in tmp_path.glob("*-wal"))
    with pytest.raises(ltca.InputError, match="other service"):
        Store(tmp_path)
    store.close()


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGTERM")
def test_a_job_runs_again_after_sigterm_to_all(start_service, service, service_result):
    first = start_service("--workers", 1)
    identity = half_done(first, service)
    for each in reversed(processes(first)):
        each.send_signal(signal.SIGTERM)
    first.process.communicate()
    assert len(start_service().summary(identity)["variants"]) == 6


def test_a_worker_that_dies_or_cannot_start_fails_only_its_job(tmp_path, monkeypatch, service):
    start, faults = worker_process.start_module, [BlockingIOError(11, "Resource temporarily unavailable"), None]

    def faulty(*arguments, **keys):
        if faults and (fault := faults.pop(0)):
            raise fault
        return start("timeit", "import os; os._exit(9)", **keys)

    monkeypatch.setattr(worker_process, "start_module", faulty)
    monkeypatch.setattr(worker_process, "_SECONDS_TO_SHUT_DOWN", 0)
    with TestClient(application(tmp_path, Limits(), workers=1), base_url="http://127.0.0.1/api/v1/") as api:
        for _ in range(2):
            api.post("jobs", data={"kind": "rate"}, files={"files": ("a.toml", case_text(service))})
        for _ in range(1000):
            died, not_started = api.get("jobs").json()
            if died["error"]:
                break
            time.sleep(0.05)
    assert "temporarily unavailable" in not_started["error"] and "died with code 9" in died["error"]


@pytest.mark.parametrize("kind", ["spectrum", "run", "compare"])
def test_no_result_holds_a_path_of_the_server(server, service, kind):
    case = changed(service, load=None, spectrum={"file": "log.csv", "classes": 1})
    files = {"log.csv": LOG} | ({} if kind == "spectrum" else {"a.toml": case})
    if kind == "compare":
        files |= {"b.toml": "[pinion", "c.toml": changed(case, spectrum={"file": "absent.csv"})}
    results = []
    for identity in [server.submit(kind, files) for _ in range(2)]:
        assert "log.csv: " in str(server.summary(identity))
        names = server.wait(identity)["outputs"]
        results.append({name: server.api.get(f"jobs/{identity}/files/{name}").content for name in names})
        assert [name for name in names if identity.encode() in results[-1][name]] == []
    # Each job has a folder of its own, so a picture that showed it would differ.
    pictures = [name for name in names if name.endswith(".png")]
    assert pictures and [name for name in pictures if results[0][name] != results[1][name]] == []


def test_a_librarys_message_loses_its_paths(tmp_path):
    message = f"No '{tmp_path / 'a.csv'}' in 5 N/mm, says {ltca.__file__}."
    assert without_paths(message, tmp_path) == "No 'a.csv' in 5 N/mm, says __init__.py."


def test_deep_requests_are_refused(server, service):
    dots, as_json = ".".join(["a"] * 2000), {"Content-Type": "application/json"}
    answers = [
        server.post("run", {"a.toml": f"{dots} = 1"}),
        server.api.post("cases", files={"files": ("a.toml", f"[{dots}]")}),
        *(
            server.api.post(f"cases/{route}", content='{"name":' * depth + "1" + "}" * depth, headers=as_json)
            for route in ("check", "preview")
            for depth in (900, 100_000)
        ),
    ]
    assert [(each.status_code, "nested" in each.text) for each in answers] == [(422, True)] * 6
    assert "too long" in server.post("compare", {"a.toml": service}, options={"sweep": f"{dots}=1"}).text


@pytest.mark.parametrize("kind", ["run", "compare"])
def test_a_cancelled_job_frees_its_cluster_worker(start_service, service, service_result, kind):
    from distributed import LocalCluster

    from ltca.execution.processes import start_module, stop

    # Each displacement is solved on its own, which would take longer than this test waits.
    steps = [{"torque": 900.0, "speed": 1.0, "hours": 1.0, "displacement": {"offset": i / 1e4}} for i in range(2000)]
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        worker = start_module("ltca.execution.dask_worker", cluster.scheduler_address)
        try:
            server = start_service("--scheduler", cluster.scheduler_address)
            endless = server.submit(kind, {"a.toml": changed(service, load=steps)})
            workers = cluster.scheduler.workers
            server.wait(endless, lambda _: any(each.executing for each in list(workers.values())))
            server.api.post(f"jobs/{endless}/cancel")
            assert server.summary(server.submit("rate", {"a.toml": service}, seconds=90))["loads"]
        finally:
            stop(worker)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"spectrum": "../other.csv", "torque": None}, "was not uploaded"),
        ({"tables": {"spectrum": {"file": "other.csv"}}}, "one .toml file"),
        ({"hours": None}, "needs its speed and its hours"),
    ],
)
def test_a_faulty_requirement_is_refused_at_once(server, changes, message):
    requirement = {"torque": 100, "ratio": 3, "speed": 1000, "hours": 100} | changes
    answer = server.post("design", {}, options={"requirement": requirement})
    assert answer.status_code == 422 and message in answer.json()["detail"]
