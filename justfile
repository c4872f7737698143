set positional-arguments

smtwt := "cargo run --release --quiet --"

# Regenerate the paper's Tables 6-9 and their plots in out/paper
reproduce-tables *args:
    cargo run --release -- reproduce "$@"

# Run the tests that need no outside data
test:
    cargo test --release

# Measure speed and memory beside the yardsticks: all suites, or the named ones
bench *suites:
    cargo build --release --workspace
    "${CARGO_TARGET_DIR:-target}/release/smtwt-bench" "$@"

# Copy the small deterministic files of the named experiments from out/ to results/
refresh-results +names:
    scripts/refresh-results "$@"
