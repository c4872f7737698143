set positional-arguments
set shell := ["bash", "-cu"]

# Regenerate the paper's Tables 6-9 and their plots in out/paper
reproduce-tables *args:
    cargo run --release -- reproduce "$@"

# Give each published value a verdict, in out/replicate
replicate *args:
    cargo run --release -- replicate "$@"

# Run experiments/NAME.toml, or carry on with it
run name *args:
    cargo run --release -- run "experiments/$1.toml" "${@:2}"

# Run the shipped experiments afresh, or the named ones, and compare them with results/
nightly *names:
    scripts/nightly "$@"

# Run the tests that need no outside data
test:
    cargo test --release

# Serve the manual, with search, at http://127.0.0.1:8000; `just manual build` writes it to target/manual
manual command="serve" *args:
    python3 -m venv target/manual-tools
    target/manual-tools/bin/pip install --quiet -r manual/requirements.txt
    PATH="$PWD/target/manual-tools/bin:$PATH" mkdocs "$1" --strict "${@:2}"

# Measure speed and memory beside the yardsticks: all suites, or the named ones
bench *suites:
    cargo build --release --workspace --exclude smtwt-python
    "${CARGO_TARGET_DIR:-target}/release/smtwt-bench" "$@"

# Copy the small deterministic files of the named experiments from out/ to results/
refresh-results +names:
    scripts/refresh-results "$@"
