import csv
import io
from concurrent.futures import ThreadPoolExecutor

import pytest

import ltca
from ltca.case.examples import example_file
from ltca.case.reading import case_from_text
from ltca.case.writing import case_text
from ltca.studies.design.search.space import TERMS
from validation.pairs import changed

TOKEN = "a-token-for-these-tests"
HISTORY = "time [s],torque [Nm],speed [rpm]\n" + "".join(f"{t},{500 + 400 * (t % 2)},600\n" for t in range(61))
LONG = {"sweep": "ease_off.drive.twist=-20:20:6"}


def one_step(case, torque=900.0, **tables):
    return changed(case, load=[{"torque": torque, "speed": 500.0, "hours": 1.0}], **tables)


def test_a_run_gives_what_the_library_does(server, service, service_result, tmp_path):
    identity = server.submit("run", {"a.toml": service})
    assert server.summary(identity)["life"]["hours"] == pytest.approx(service_result.life.hours)
    (tmp_path / "results.h5").write_bytes(server.api.get(f"jobs/{identity}/results.h5").content)
    assert ltca.load_results(tmp_path).case == ltca.Case(**service.model_dump())
    assert "NOT met" in server.api.get(f"jobs/{identity}/report").text
    assert identity in [job["id"] for job in server.api.get("jobs").json()]
    assert server.api.delete(f"jobs/{identity}").status_code == 204
    assert server.api.get(f"jobs/{identity}").status_code == 404


def test_a_geometry_job_takes_a_sheet_and_draws_it(server):
    text = 'pair.diametral_pitch = 8\npinion.teeth = 20\nwheel = {teeth = 40, face_width = "3/4 in", spiral_angle = 0}'
    identity = server.submit("geometry", {"a.toml": text})
    assert server.summary(identity)["wheel"]["outer_pitch_diameter"] == pytest.approx(127)
    assert {"blanks.png", "dimensions.html"} <= set(server.wait(identity)["outputs"])


def test_a_settings_job_writes_the_sheet(server):
    case = changed(ltca.example("spiral-17-47-machine"), load=None)
    identity = server.submit("settings", {"a.toml": case}, options={"wheel": True, "method": "completing"})
    assert server.summary(identity)["sheet"]["wheel"]["completed"] is True
    assert {"settings.toml", "settings-sheet.html"} <= set(server.wait(identity)["outputs"])


def test_a_size_job_needs_no_file(server):
    wish = {"torque": 100, "ratio": 3}
    identity = server.submit("size", {}, options=wish)
    assert server.summary(identity)["module"] == ltca.size(**wish).module
    assert case_from_text(server.api.get(f"jobs/{identity}/files/sized.toml").text) == ltca.size(**wish).case
    assert "ratio: is missing" in server.post("size", {}, options={"torque": 100}).json()["detail"]
    assert "no file" in server.post("size", {"a.csv": HISTORY}, options=wish).json()["detail"]
    assert "needs a case file" in server.post("run", {}).json()["detail"]


def test_a_member_goes_out_as_a_solid(server, service):
    pytest.importorskip("OCP")
    written = server.submit("export", {"a.toml": service}, options={"format": "STEP", "member": "pinion"})
    assert server.summary(written)["file"] == "pinion.step"
    assert server.api.get(f"jobs/{written}/files/pinion.step").text.count("MANIFOLD_SOLID_BREP") == 1


def test_a_pair_goes_out_as_rexs_and_comes_back(server, service):
    written = server.submit("export", {"a.toml": service}, options={"format": "rexsj"})
    assert server.summary(written)["file"] == "pair.rexsj"
    assert server.api.get(f"jobs/{written}/inputs/a.toml").text == case_text(service)
    assert server.api.get(f"jobs/{written}/inputs/b.toml").status_code == 404
    read = server.submit("import", {"pair.rexsj": server.api.get(f"jobs/{written}/files/pair.rexsj").text})
    assert server.summary(read)["file"] == "imported.toml"
    assert case_from_text(server.api.get(f"jobs/{read}/files/imported.toml").text).ease_off == service.ease_off


def test_tolerances_and_the_unloaded_contact_are_jobs(server, service):
    case = one_step(service, tolerances={"pinion_axial": 0.05})
    scatter = server.submit("tolerances", {"a.toml": case}, options={"samples": 10})
    assert len(server.summary(scatter)["hours"]) == 10
    assert [each["key"] for each in server.summary(scatter)["effects"]] == ["pinion_axial"]
    assert "At the tenth percentile" in server.api.get(f"jobs/{scatter}/report").text
    assert "report.html" in server.wait(server.submit("rate", {"a.toml": case}))["outputs"]
    assert "pattern.png" in server.wait(server.submit("tca", {"a.toml": case}))["outputs"]


def test_the_other_kinds(server, service):
    tests = example_file("hypoid-8-53-rig").with_name("hypoid-8-53-rig-simulated-tests.csv").read_text()
    fixed = {term: [getattr(service.ease_off.drive, term)] * 2 for term in TERMS if term != "twist"}
    search = {"evaluations": 10, "check_resolution": "coarse", "drive": fixed}
    spectrum, fit, rig, best = (
        server.submit("spectrum", {"log.csv": HISTORY}, options={"ratio": 2}),
        server.submit(
            "fit", {"a.csv": "stress,cycles\n1000,1e6\n1000,2e6\n2000,1e3\n2000,2e3"}, options={"part": "root"}
        ),
        server.submit("rig", {"a.toml": ltca.example("hypoid-8-53-rig").at_resolution("coarse"), "tests.csv": tests}),
        server.submit("optimize", {"a.toml": one_step(service)}, options=search),
    )
    assert server.summary(spectrum)["revolutions"] == pytest.approx(1200)
    assert "Options: ratio = 2" in server.api.get(f"jobs/{spectrum}/report").text
    assert server.summary(fit)["slope"] == pytest.approx(9.966, abs=0.01)
    assert server.summary(rig) and "SIMULATED" in server.api.get(f"jobs/{rig}/report").text
    assert server.summary(best)["best"]["life"]["hours"] >= server.summary(best)["start"]["life"]["hours"]
    assert {"optimized.toml", "report.html"} <= set(server.wait(best)["outputs"])


def test_twenty_clients_get_their_own_hundred_results(server, service):
    unit = ltca.rate(one_step(service, 1000.0)).loads[0].pinion.sigma_F0 / 1000

    def client(number):
        with server.client() as api:
            jobs = {
                torque: server.submit("rate", {"a.toml": one_step(service, torque)}, api)
                for torque in (500.0 + 5 * number + i for i in range(5))
            }
        return {torque: server.summary(identity)["loads"][0]["pinion"]["sigma_F0"] for torque, identity in jobs.items()}

    with ThreadPoolExecutor(20) as pool:
        found = {torque: stress for each in pool.map(client, range(20)) for torque, stress in each.items()}
    assert found == pytest.approx({500.0 + i: unit * (500 + i) for i in range(100)})


def test_no_accepted_job_is_lost_to_a_kill(start_service, service, service_result, command, tmp_path):
    first = start_service("--workers", 1)
    finished = first.submit("rate", {"a.toml": service})
    before = first.summary(finished)
    running, queued = (
        first.submit("compare", {"a.toml": service}, options=LONG),
        first.submit("run", {"a.toml": service}),
    )
    first.wait(running, lambda job: "Variant" in job["progress"])
    code, _, err = command("serve", "--port", 0, "--data", tmp_path / "data")
    assert code == 2 and "other service" in err
    first.kill()
    second = start_service()
    assert second.api.get(f"jobs/{finished}/summary").json() == before
    assert len(second.summary(running)["variants"]) == 6
    assert second.summary(queued)["life"]["hours"] == pytest.approx(service_result.life.hours)


def test_a_job_is_cancelled_or_timed_out_and_the_next_runs(server, service):
    cancelled = server.submit("compare", {"a.toml": service}, options=LONG)
    server.wait(cancelled, lambda job: job["status"] == "running")
    assert server.api.post(f"jobs/{cancelled}/cancel").json()["status"] == "cancelled"
    assert server.api.get(f"jobs/{cancelled}/summary").status_code == 409
    late = server.submit("compare", {"a.toml": service}, options=LONG, seconds=0.2)
    assert "limit of 0.2 s" in server.wait(late)["error"]
    assert server.summary(server.submit("rate", {"a.toml": service}))["loads"]


def test_bad_input_gets_the_command_lines_message(server, command, case_file, service, tmp_path):
    for text in ("[pinion]\nteth = 8", case_file(changed(service, pair={"offset": 400.0})).read_text()):
        (tmp_path / "a.toml").write_text(text)
        answer = server.post("run", {"a.toml": text})
        assert answer.status_code == 422
        assert command("run", "a.toml")[2].endswith(f"Error: {answer.json()['detail']}\n")
    deep = changed(service, ease_off={"drive": {"twist": 4000.0}})
    job = server.wait(server.submit("run", {"a.toml": deep}))
    assert command("run", case_file(deep, "a.toml").name)[2].endswith(f"Error: {job['error']}\n")
    assert server.api.get(f"jobs/{job['id']}/summary").json()["detail"] == job["error"]


def test_a_case_reads_only_what_came_with_it(server, service, case_file, tmp_path):
    (tmp_path / "log.csv").write_text(HISTORY)
    outside, bare = str(tmp_path / "log.csv"), changed(service, load=None)
    for case in (
        changed(bare, spectrum={"file": outside}),
        changed(bare, spectrum={"files": [{"file": "..\\..\\..\\jobs.sqlite"}]}),
        changed(service, measured={"wheel": {"drive": {"file": outside}}}),
        f"extends = '{case_file(service)}'",
    ):
        for kind in ("run", "compare"):
            assert "not uploaded" in server.post(kind, {"a.toml": case}).json()["detail"]
    for kind, options in (
        ("compare", {"sweep": f"spectrum.file={outside}"}),
        ("spectrum", {"file": outside}),
        ("rig", {"strain": outside}),
        ("fit", {"tests": outside}),
    ):
        assert server.post(kind, {"a.toml": service, "b.csv": HISTORY}, options=options).status_code == 422
    assert "no plain file name" in server.post("run", {"../a.toml": service}).json()["detail"]
    preview = changed(service, measured={"wheel": {"drive": {"file": outside}}}).model_dump(mode="json")
    assert "reads no files" in server.api.post("cases/preview", json=preview).json()["detail"]
    assert server.summary(
        server.submit("rate", {"a.toml": changed(bare, spectrum={"file": "log.csv"}), "log.csv": HISTORY})
    )


def test_a_name_stays_text(server, service):
    cases = {f"{i}.toml": one_step(service, name=name) for i, name in enumerate(["<script>alert(1)</script>", "=1+1"])}
    identity = server.submit("compare", cases, name="a\r\nSet-Cookie: b")
    assert server.wait(identity)["name"] == "a  Set-Cookie: b"
    report, table = (server.api.get(f"jobs/{identity}/{path}") for path in ("report", "files/compare.csv"))
    assert "<script" not in report.text and "&lt;script&gt;" in report.text and "set-cookie" not in table.headers
    assert list(csv.reader(io.StringIO(table.text)))[2][0] == "'=1+1"


def test_host_and_origin_are_checked(server):
    assert server.api.get("jobs", headers={"Host": "rebound.example"}).status_code == 400
    for origin, status in (("http://other.example", 403), ("null", 403), (server.address, 200)):
        assert server.api.get("jobs", headers={"Origin": origin}).status_code == status
    assert (
        "/api/v1/jobs" in server.api.get("openapi.json").json()["paths"]
        and "POST /api/v1/jobs" in server.api.get("docs").text
    )


def test_it_listens_elsewhere_only_with_a_token(command, monkeypatch):
    monkeypatch.delenv("LTCA_TOKEN", raising=False)
    monkeypatch.setattr("socket.create_server", lambda *_, **__: pytest.fail("it would listen"))
    code, _, err = command("serve", "--host", "0.0.0.0")
    assert code == 2 and "access token" in err


def test_the_token_and_the_limits(start_service, service):
    limits = "--upload-megabytes", 0.05, "--finest-resolution", "coarse", "--queue-length", 1, "--job-seconds", 100
    small = start_service("--token", TOKEN, "--workers", 1, "--variants", 20, *limits)
    assert (
        small.api.get("jobs").status_code
        == small.api.get("jobs", headers={"Authorization": "Bearer x"}).status_code
        == 401
    )
    small.api.post("session", headers={"Authorization": f"Bearer {TOKEN}"})
    assert small.api.get("limits").json()["queue_length"] == 1
    assert small.post("spectrum", {"a.csv": "1\n" * 30_000}).status_code == 413
    unstated = iter([b'--b\r\nContent-Disposition: form-data; name="files"; filename="a"\r\n\r\n', b"1" * 60_000])
    assert (
        small.api.post(
            "jobs", content=unstated, headers={"Content-Type": "multipart/form-data; boundary=b"}
        ).status_code
        == 413
    )
    for answer, message in (
        (small.post("run", {"a.toml": service.at_resolution("normal")}), "no grid finer than coarse"),
        (
            small.post("compare", {"a.toml": service}, options={"sweep": "solver.resolution=coarse,Fine"}),
            "no grid finer",
        ),
        (small.post("compare", {"a.toml": service}, options={"sweep": "pair.offset=30:36:21"}), "takes 20"),
        (small.post("run", {"a.toml": service}, seconds=101), "100 s at most"),
    ):
        assert answer.status_code == 422 and message in answer.json()["detail"]
    small.wait(small.submit("compare", {"a.toml": service}, options=LONG), lambda job: job["status"] == "running")
    assert [small.post("run", {"a.toml": service}).status_code for _ in range(2)] == [202, 429]


def test_jobs_run_on_a_cluster(start_service, service, service_result):
    from distributed import LocalCluster

    from ltca.execution.processes import start_module, stop

    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        worker = start_module("ltca.execution.dask_worker", cluster.scheduler_address)
        try:
            spread = start_service("--scheduler", cluster.scheduler_address)
            identity = spread.submit("run", {"a.toml": service})
            assert spread.summary(identity)["life"]["hours"] == pytest.approx(service_result.life.hours)
            assert cluster.scheduler.n_tasks == 1
        finally:
            stop(worker)
