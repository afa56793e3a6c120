PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
FOLDERS := $(patsubst %/__init__.py,%,$(wildcard */__init__.py))

.PHONY: demo test lint types wheel-check validate bench urdf

demo: $(READY)
	$(BIN)/exolimb demo

test: $(READY)
	$(BIN)/pytest -q -n 2 --dist loadfile

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy needs a folder named after the package, so it reads the checkout through a link.
types: $(READY)
	mkdir -p build/types && ln -sfn ../.. build/types/exolimb
	MYPYPATH=build/types $(BIN)/mypy $(addprefix -p exolimb.,$(FOLDERS))

wheel-check: $(READY)
	bash .ci/check-wheel

validate: $(READY)
	$(BIN)/exolimb run power-assist --subjects 8 --check
	$(BIN)/exolimb run emg-realism --subjects 12 --check
	$(BIN)/exolimb run fatigue-signature --subjects 12 --check
	$(BIN)/exolimb run fatigue-signature --subjects 12 --condition field --check --out exolimb-out/field
	$(BIN)/exolimb run fatigue-signature --subject A --subject B --subject C --check --out exolimb-out/published
	$(BIN)/exolimb run fatigue-compensation --subjects 12 --check
	$(BIN)/exolimb run perception-learning --subjects 8 --check
	$(BIN)/exolimb run hardware-parity --check
	$(BIN)/python benchmarks/regression_faults.py fuzzy slow
	$(BIN)/pytest -q examples/test_regression.py
	$(BIN)/exolimb run judgement --subjects 12 --check

bench: $(READY)
	$(BIN)/python benchmarks/step_cost.py
	$(BIN)/python benchmarks/memory.py
	$(BIN)/python benchmarks/hardware/safety_reaction.py
	$(BIN)/python benchmarks/hardware/emulated_run.py

urdf: $(READY)
	$(BIN)/python -m exolimb.urdf urdf

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@
