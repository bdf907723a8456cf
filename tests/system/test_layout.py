"""The source tree and the manual hold together."""

import re
from graphlib import TopologicalSorter

from driver import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

SOURCES = [
    path.relative_to(ROOT)
    for top in ("host", "kernels")
    for path in (ROOT / top).rglob("*")
    if path.suffix in (".c", ".h", ".cu", ".cpp")
]
INCLUDES = [
    (path, name)
    for path in SOURCES
    for name in re.findall(r'#include "((?:host|kernels)/.*)"', (ROOT / path).read_text())
]


def documented_folders():
    """Each folder of the manual's picture of the tree, in order, with the subfolders that its line names."""
    picture = re.search(r"```\n(host/.*?)```", (ROOT / "docs/development.md").read_text(), re.DOTALL)[1]
    folders, top = {}, None
    for line in picture.splitlines():
        first, *others = re.findall(r"(\w+)/", line)
        if line.startswith(" "):
            folders[f"{top}/{first}"] = others
        else:
            top = first
    return folders


def subfolders(folder):
    return {path.name for path in (ROOT / folder).iterdir() if path.is_dir()}


def top_folder(path):
    return "/".join(str(path).split("/")[:2])


def test_the_manual_shows_every_folder():
    folders = documented_folders()
    assert set(folders) == {f"{top}/{name}" for top in ("host", "kernels") for name in subfolders(top)}
    for folder in folders:
        if folder.startswith("host"):
            assert set(folders[folder]) == subfolders(folder), folder


def test_folders_are_few_and_small():
    assert len(subfolders("host")) <= 13
    for top in ("host", "kernels"):
        for folder in filter(lambda path: path.is_dir(), (ROOT / top).rglob("*")):
            assert sum(path.is_file() for path in folder.iterdir()) <= 35, folder


def test_a_features_kernels_lie_in_a_folder_of_its_own_name():
    for kind in ("models", "monitors"):
        assert subfolders(f"kernels/{kind}") <= subfolders(f"host/{kind}")


def may_include(path, name, order):
    own, other = top_folder(path), top_folder(name)
    if own.startswith("kernels") and other.startswith("host"):
        return other == "host/base"
    if own == "host/base" or other in ("kernels/cpu", "kernels/cuda"):
        return own == other
    if path.name == "arguments.h" and own.startswith("kernels"):
        return other == "kernels/api" or name.endswith(("arguments.h", "_table.h"))
    if own.startswith("host") and other.startswith("kernels"):
        return other == "kernels/api" or name.endswith(("arguments.h", "wall/law.h"))
    is_shared = other.startswith("kernels") and name.endswith("arguments.h")
    return is_shared or order.index(other) <= order.index(own)


def test_folders_include_only_folders_listed_before_them():
    order = list(documented_folders())
    assert [f"{path} includes {name}" for path, name in INCLUDES if not may_include(path, name, order)] == []


def sort_by_includes(group_of):
    """Raises CycleError, with the circle, if groups of files include each other."""
    graph = {}
    for path, name in INCLUDES:
        own, other = group_of(str(path)), group_of(name)
        if own and other and own != other:
            graph.setdefault(own, set()).add(other)
    return list(TopologicalSorter(graph).static_order())


def test_no_modules_include_each_other():
    assert sort_by_includes(lambda name: name.startswith("host") and name.rsplit(".", 1)[0])


def test_no_features_include_each_other():
    feature = re.compile(r"\w+/(models|monitors)/\w+/")
    assert sort_by_includes(lambda name: (found := feature.match(name)) and found[0])


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_manuals_links_lead_somewhere():
    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!http)([^) ]+)\)", page.read_text()):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []
