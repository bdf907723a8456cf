"""The two promises, against a build of the released commit: what it offers keeps working, and what it
stored still opens whole. A later version may add to both. If a test fails, mend the program."""

import json
import math
import os
import re
import shlex
import shutil

import pytest
import released_build
from case_trials import OWN_TRIAL, keys_of, scaled_down
from driver import BUILD, ROOT, Dsem, mpi_environment
from released_build import SOURCE, cached, call
from released_flows import END, FLOWS, STOP, SWEPT
from released_outputs import agree, columns, differences, members
from test_report_span import plot_names


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    released_build.build()
    return Dsem(tmp_path_factory.mktemp("released"), released_build.PROGRAM)


def test_every_command_takes_its_flags_and_their_choices(dsem, released):
    """Options are read from left to right, so the first mistake is the one that is named."""
    commands = re.findall(r"^  (\w+)  ", released("--help").stdout, re.MULTILINE)
    assert len(commands) == 8
    for command in commands:
        text = released(command, "--help").stdout
        options = re.findall(r"^  (?:(-\w), )?(--(?!help)[\w-]+)(?: (\S+))?", text, re.MULTILINE)
        choices = [value.split("|") for _, _, value in options]
        for turn in range(max(map(len, choices), default=1)):
            words = []
            for (short, long, _), values in zip(options, choices, strict=True):
                value = values[turn % len(values)]
                words += [
                    short if short and turn else long,
                    *[value if value.islower() else "1"] * bool(value),
                ]
            assert "`--last-word`" in dsem(command, *words, "--last-word", expect=2).stderr, words
    assert "`--first-word`" in dsem("run", "--first-word", "--last-word", expect=2).stderr
    assert dsem("run", "-h").stdout == dsem("help", "run").stdout != ""


def key_table(program):
    """The values and the default of each key. `dsem keys` prints the parser's own tables."""
    table = {}
    for section, rows in re.findall(r"^## \[(\S+)\]\n(.*?)(?=^## |\Z)", program("keys").stdout, re.M | re.S):
        table[section] = ("", "")
        for key, values, default in re.findall(r"^\| `(\w+)` \| (.*?) \| (.*?) \|", rows, re.MULTILINE):
            table[f"{section}.{key}"] = (values, default)
    return table


def choices_of(values):
    """Of a list of words, or the variables of a formula."""
    return set(re.findall(r"`(.*?)`", values) + re.findall(r"\w+", values.partition("formula of")[2]))


def range_of(values):
    if bounds := re.search(r"from (\S+) to (\S+)", values):
        return float(bounds[1]), float(bounds[2])
    least = 1e-300 if "positive" in values else 0 if "0 or more" in values else -1e300
    return least, math.inf if "or inf" in values else 1e300


def test_every_key_keeps_its_choices_and_its_range(dsem, released):
    before, now = key_table(released), key_table(dsem)
    assert len(before) > 200
    assert before.keys() - now.keys() == set()
    for key, (values, _) in before.items():
        assert choices_of(values) <= choices_of(now[key][0]), key
        (low, high), (lowest, highest) = range_of(values), range_of(now[key][0])
        assert lowest <= low <= high <= highest, key
    for key, (_, default) in now.items():
        if default == "required" and key.rpartition(".")[0] in before:
            assert before.get(key, ("", ""))[1] == "required", key


def test_the_released_cases_pass_the_check(dsem, released):
    cases = sorted((SOURCE / "cases").glob("*.ini"))
    assert len(cases) == 29
    for case in cases:
        keys, own_trial = keys_of(case.read_text()), OWN_TRIAL.search(case.read_text())
        smaller = scaled_down(keys, divisor=1 if "mesh.map_x" in keys else 5)
        smaller += ["initial.spectrum=1", "initial.max_wavenumber=2"] * ("initial.spectrum" in keys)
        options = shlex.split(own_trial[1]) if own_trial else [f"--set={each}" for each in smaller]
        result = dsem("check", case, *options, "--json")
        assert json.loads(result.stdout)["dt"] > 0, case.name


@pytest.mark.parametrize(
    "words",
    [
        ["check", "case.ini", "--ranks", 2],
        ["mesh", "case.ini"],
        ["bench", "--seconds", 0, "--order", 1, "--elements", 1, "--scaling", "weak", "--backend", "cpu"],
    ],
    ids=lambda words: words[0],
)
def test_printed_json_keeps_its_members(dsem, released, words):
    for program in (released, dsem):
        program.write(FLOWS["modelled_channel"])
    before, now = (members(json.loads(program(*words, "--json").stdout)) for program in (released, dsem))
    assert len(before) > 10
    assert before.keys() - now.keys() == set()


@pytest.fixture(scope="module", params=FLOWS)
def flow(request, released):
    """A case, the released program's folder at step STOP, and its run to the END."""
    case = FLOWS[request.param]
    whole = released.run(case, overrides=[f"time.steps={STOP}"])
    stopped = shutil.copytree(whole.folder, released.folder / request.param)
    return case, stopped, released.run(case, "--restart", output=whole.folder)


def test_a_run_writes_all_that_it_did(dsem, flow):
    case, _, whole = flow
    assert differences(dsem.run(case).folder, whole.folder) == []


def test_a_released_folder_goes_on_with_its_averages_and_memory(dsem, flow):
    _, stopped, whole = flow
    folder = shutil.copytree(stopped, dsem.folder / "old")
    run = dsem.run(stopped / "case.ini", "--restart", overrides=[f"time.steps={END}"], output=folder)
    assert run.summary["first_step"] == STOP
    assert differences(folder, whole.folder) == []


def test_the_report_draws_a_released_folder(flow):
    assert len(plot_names(flow[1])) > 3


def test_a_released_sweep_goes_on(dsem, released):
    origin = released.run(SWEPT, overrides=["time.steps=2"]).folder
    folder = dsem.folder / "sweep"
    sweep = ["sweep", dsem.write(SWEPT), "-o", folder, "--from", origin, "--backend", "cpu"]
    released(*sweep, "--vary", "filter.strength=0,1", "--set", "time.steps=5")
    before, history = columns(folder / "sweep.csv"), columns(folder / "01-strength-0/history.csv")
    assert "wall-u_plus" in plot_names(folder)

    dsem(*sweep, "--vary", "filter.strength=0,1,2")
    now, longer = columns(folder / "sweep.csv"), columns(folder / "01-strength-0/history.csv")
    assert before.keys() - now.keys() == set()
    assert now["member"][:2] == before["member"]
    assert (now["first_step"], now["steps"]) == (["5", "5", "2"], [str(END)] * 3)
    assert now["statistics_samples"] == [str(END - 2)] * 3
    assert {name: longer[name][:4] for name in history} == history


def compiled(dsem, source, tree):
    """With the headers of a source tree, and the present library."""
    options = [f"-I{tree / 'include'}", f"-L{BUILD / 'lib'}", f"-Wl,-rpath,{BUILD / 'lib'}", "-ldsem"]
    options += [f"-fsanitize={cached('DSEM_SANITIZE')}"] * bool(cached("DSEM_SANITIZE"))
    program = dsem.folder / source.stem
    call(cached("MPI_C_COMPILER"), source, "-o", program, *options)
    return program


def test_the_released_example_runs_with_the_present_library(dsem, released):
    example = compiled(dsem, SOURCE / "examples/api/energy.c", SOURCE)
    case = dsem.write(FLOWS["filtered_channel"])
    environment = {**os.environ, **mpi_environment(), "LSAN_OPTIONS": "detect_leaks=0"}
    printed = call(example, case, cwd=dsem.folder, env=environment).splitlines()
    expected = released.run(case).history["kinetic_energy"][[10, END]]
    assert agree([line.split()[-1] for line in printed], expected)


def test_the_library_keeps_its_calls_constants_and_structures(dsem, released):
    """One program names all that the released headers declare. It must print the same with the present."""
    headers = "".join(path.read_text() for path in sorted((SOURCE / "include/dsem").glob("*.h")))
    headers = re.sub(r"/\*.*?\*/", "", headers, flags=re.DOTALL)
    figures = re.findall(r"\bDSEM_\w+", headers)
    for body, name in re.findall(r"typedef struct \{(.*?)\} (\w+);", headers, re.DOTALL):
        figures += [f"sizeof({name})", *(f"offsetof({name}, {each})" for each in re.findall(r"(\w+);", body))]
    calls = re.findall(r"^\w.*\b(dsem_\w+)\(", headers, re.MULTILINE)
    figures += [f"(*(void *volatile[]){{{name}}} != NULL)" for name in calls]
    # A second declaration must match the first.
    lines = [
        "#include <dsem/dsem.h>",
        "#include <stddef.h>",
        *re.findall(r"^\w.*\);$", headers, re.MULTILINE),
    ]
    lines += ["int main(void) {", *(f'printf("{each} %d\\n", (int){each});' for each in figures), "}"]
    source = dsem.write("\n".join(lines), "names.c")
    before, now = (call(compiled(dsem, source, folder)) for folder in (SOURCE, ROOT))
    assert len(calls) == 11
    assert now.splitlines() == before.splitlines()
