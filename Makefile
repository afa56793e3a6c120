PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
FOLDERS := $(patsubst %/__init__.py,%,$(wildcard */__init__.py))

.PHONY: demo test lint types wheel-check validate validate-regress bench bench-hardware urdf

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
	$(BIN)/python benchmarks/validate.py

validate-regress: $(READY)
	$(BIN)/python benchmarks/regression_faults.py fuzzy
	$(BIN)/python benchmarks/regression_faults.py tracker
	$(BIN)/python benchmarks/regression_faults.py tracker --rig worn
	$(BIN)/pytest -q examples/test_regression.py

# The first run installs MyoSuite and LibEMG under build/peers.
bench: $(READY)
	for part in throughput step_cost features startup memory sweep_scaling; do \
		$(BIN)/python benchmarks/speed/$$part.py || exit 1; \
	done

bench-hardware: $(READY)
	$(BIN)/python benchmarks/hardware/safety_reaction.py
	$(BIN)/python benchmarks/hardware/emulated_run.py

urdf: $(READY)
	$(BIN)/python -m exolimb.urdf urdf

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@
