format: jb-book
root: chapters/preface
parts:
  - caption: One life
    numbered: 2
    chapters:
      - file: chapters/07-life-annuities
        sections:
          - file: exercises/07-life-annuities
      - file: chapters/09-euler
        sections:
          - file: exercises/09-euler
  - caption: Appendices
    chapters:
      - file: chapters/bibliography
