"""Records this version under releases/: `python -m tests.compatibility.record`, once a release."""

import json
import subprocess
import sys
from pathlib import Path

import lifecalc
from lifecalc_service.actuarial.forecasting.registry import KINDS
from lifecalc_service.api.examples import example_request
from tests.compatibility import answers


def main():
    folder = answers.RELEASES / lifecalc.__version__
    for part in ("calls", "tables", "models"):
        (folder / part).mkdir(parents=True)
    client = lifecalc.Client()
    buf = Path(sys.executable).with_name("buf")
    subprocess.run([buf, "build", "--exclude-source-info", "-o", folder / "api.binpb"], check=True)
    (folder / "names.txt").write_text("\n".join(sorted(answers.public_names())) + "\n")

    for name in answers.CALLS_BY_NAME:
        request = example_request(name)
        write(
            folder / f"calls/{name}.json",
            {"request": request, "reply": answers.answer(name, request)},
        )

    tables = {}
    for name in ("sssm", "mexico_official_male", "mexico_2010_female", "mexico_conapo_male"):
        reply = client.get_table(name)
        for ending in ("csv", "xlsx", "json"):
            reply.table.save(folder / f"tables/{name}.{ending}")
        saved = json.loads((folder / f"tables/{name}.json").read_bytes())
        tables[name] = {"id": reply.table_id, "quote": answers.table_answers(saved)}
    write(folder / "tables.json", tables)

    history, models = (
        [client.get_demo_data(f"mexico_conapo_{sex}") for sex in ("male", "female")],
        {},
    )
    for name, kind in KINDS.items():
        fit = client.fit_model(
            history[: 1 + kind.several_populations], {"kind": name, "first_age": 64, "last_age": 79}
        )
        fit.model.save(folder / f"models/{name}.json")
        saved = json.loads((folder / f"models/{name}.json").read_bytes())
        models[name] = {"id": fit.model_id, **answers.model_answers(saved)}
    write(folder / "models.json", models)


def write(path, entries):
    """An entry a line, so that a diff shows which one changed."""
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
