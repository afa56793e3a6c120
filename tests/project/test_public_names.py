import importlib
import re


def test_the_api_page_lists_exactly_the_public_names(root):
    rows = re.findall(r"^\| `(exolimb[\w.]*)` \| (.*?) \|", (root / "docs" / "api.md").read_text(), re.MULTILINE)
    documented = {package: set(re.findall(r"`(\w+)`", names)) for package, names in rows}
    inits = [root / "__init__.py", *(init for top in root.glob("*/__init__.py") for init in top.parent.rglob(top.name))]
    public = {}
    for init in inits:
        package = importlib.import_module(".".join(("exolimb", *init.parent.relative_to(root).parts)))
        if names := getattr(package, "__all__", None):
            public[package.__name__] = {name for name in names if hasattr(package, name)}
            assert len(public[package.__name__]) == len(names)
    assert documented == public
