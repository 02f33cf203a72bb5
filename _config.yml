title: Life Insurance Mathematics
author: the lifecalc contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.venv, .hypothesis, .pytest_cache, _build, booktools, starter, my-notebooks, node_modules, docs, tests, exercises/README.md, exercises/assignments, "**.ipynb_checkpoints"]

bibtex_bibfiles: [chapters/references.bib]

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents: {targetname: book.tex}

launch_buttons:
  notebook_interface: jupyterlab
  binderhub_url: ""
  colab_url: ""

sphinx:
  extra_extensions:
    - booktools.sphinx_extension
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx-mathjax-offline
    - sphinx_exercise
    - sphinx_proof
  config:
    language: en
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    numfig_format: {figure: "Fig.\u00a0%s"}
    math_eqref_format: "({number})"
    # Inline execution lets {eval} put any f-string into the prose.
    nb_execution_mode: inline
    nb_execution_timeout: 300
    nb_execution_raise_on_error: true
    nb_eval_name_regex: ".*"
    nb_output_stderr: warn
    nb_merge_streams: true
    nb_render_markdown_format: myst
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    # A slider is shown as its HTML form, which needs neither a kernel nor a network.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides:
      - [html, application/vnd.jupyter.widget-view+json, null]
    # The reference is made from the docstrings.
    default_role: code
    autodoc_typehints: none
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    napoleon_google_docstring: false
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_param: false
    napoleon_use_rtype: false
    html_title: Life Insurance Mathematics
    html_context: {default_mode: auto}
    html_theme_options:
      navbar_persistent: []
      home_page_in_toc: true
      use_download_button: false  # booktools/web/downloads.py adds ours
      use_fullscreen_button: false
    html_copy_source: false
    html_use_index: false  # the book has its own
    html_domain_indices: false
    latex_domain_indices: false
    latex_use_xindy: false
    latex_toplevel_sectioning: chapter
    latex_additional_files: [booktools/book.sty]
    latex_elements:
      papersize: a4paper
      extraclassoptions: openany,oneside
      babel: \usepackage[british]{babel}
      fncychap: ""
      figure_align: "!htbp"
      fvset: \fvset{fontsize=\footnotesize}
      passoptionstopackages: \PassOptionsToPackage{no-math}{fontspec}
      fontpkg: |
        \usepackage{mathpazo}
        \setmainfont{texgyrepagella}[Extension=.otf, UprightFont=*-regular, BoldFont=*-bold,
          ItalicFont=*-italic, BoldItalicFont=*-bolditalic, Ligatures=TeX]
        \setmonofont{DejaVuSansMono}[Path=./, Extension=.ttf, Scale=0.9, BoldFont=*-Bold,
          ItalicFont=*-Oblique, BoldItalicFont=*-BoldOblique]
      sphinxsetup: >-
        hmargin=3cm, vmargin=2.6cm, TitleColor={HTML}{00507D}, InnerLinkColor={HTML}{00507D},
        OuterLinkColor={HTML}{00507D}, verbatimwithframe=false, verbatimhintsturnover=false,
        VerbatimColor={gray}{0.955}, pre_border-radius=0pt
      preamble: \usepackage{book}
      tableofcontents: \setcounter{tocdepth}{1}\pagenumbering{roman}\tableofcontents\frontchapters
