# The manual as a site: `just manual`. manual/hooks.py adds README.md and the linked files.
site_name: smtwt
site_description: Solvers, proved optima and a benchmark harness for single machine total weighted tardiness
site_dir: target/manual
# Links name their files, so the pages also open without a server.
use_directory_urls: false
hooks: [manual/hooks.py]
extra_css: [site.css]
watch: [README.md, python/smtwt]

validation:
  absolute_links: warn
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn

theme:
  name: material
  # Web fonts would come from the internet.
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - tables
  - toc:
      permalink: true
      # The anchors that GitHub gives.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

plugins:
  - search:
      # So that `solve_many` finds `smtwt.solve_many`.
      separator: '[\s\-,:=()\[\]"/]+|\.(?!\d)'
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            # Only the source is read, so the native module need not be built.
            allow_inspection: false
            docstring_style: null
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            separate_signature: true
            show_attribute_values: false
            show_bases: false
            show_overloads: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

nav:
  - Home: index.md
  - Solve:
      - Solve a file: solve.md
      - Setups and release dates: setups.md
      - Instance files: instance-files.md
  - Compare:
      - Experiments: experiments.md
      - Your own algorithm: your-algorithm.md
      - Results: results.md
      - Check a paper: check-a-paper.md
      - Long runs and clusters: clusters.md
  - Python:
      - Use it from Python: python.md
      - Batches and rules: python-batches.md
      - Building blocks: python-solvers.md
      - API reference: python-reference.md
  - Extend:
      - Operators in Rust: operators.md
      - Architecture: architecture.md
      - Growing the model: growing-the-model.md
      - Working on the manual: manual.md
  - Methods and findings:
      - Methods: methods.md
      - The exact solver: exact.md
      - The exact solver with setups: exact-setups.md
      - Does the paper replicate?: replication.md
      - Our reading of the paper: paper.md
      - Which algorithm is best?: findings.md
      - Performance: performance.md
  - Glossary: glossary.md
