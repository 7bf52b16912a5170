site_name: Lagshop
site_description: Plans job shops and flow shops with minimum and maximum waits between steps
# So that site/index.html also works when it is opened as a file.
use_directory_urls: false
exclude_docs: |
  *.py
  __pycache__/

theme:
  name: material
  font: false # the pages fetch nothing
  features: [navigation.sections, navigation.footer, content.code.copy]
extra_css: [output.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight:
      pygments_lang_class: true
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            # The sources are read and never imported, so compiled modules don't hide them.
            allow_inspection: false
            preload_modules: [core_search, reports, scheduling]
            extensions: [docs/plain_defaults.py]
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            members_order: source
            show_overloads: false
            show_root_full_path: false
            show_root_heading: true
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_signature_annotations: true
            show_source: false

nav:
  - Start: index.md
  - Tutorials:
      - For planners: planner.md
      - For researchers: researcher.md
  - Planning a shop:
      - input.md
      - exports.md
      - mappings.md
      - plant.md
      - week.md
      - progress.md
      - board.md
      - output.md
  - Other problems:
      - cars.md
      - csp.md
      - wcsp.md
  - Research:
      - benchmarks.md
      - results.md
      - optimiser.md
      - thesis-methods.md
      - methods.md
  - Python:
      - library.md
      - search-core.md
      - reference.md
  - Look-up:
      - commands.md
      - limits.md
      - glossary.md
  - The project:
      - architecture.md
      - contributing.md
