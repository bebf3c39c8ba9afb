scopeName: source.unl-morphology
patterns:
  - include: '#comment'
  - include: '#word-list'
  - match: '^(paradigm)\s+([^\s(:#]+)(?:\(([^)]*)\))?(?:\s+(from)\s+([^\s:#]+))?(?:\s*:\s*([^\s#]+))?'
    captures:
      1: { name: keyword.control.unl-morphology }
      2: { name: entity.name.type.unl-morphology }
      3: { name: variable.parameter.unl-morphology }
      4: { name: keyword.control.unl-morphology }
      5: { name: entity.name.type.unl-morphology }
      6: { name: variable.other.enummember.unl-morphology }
  - match: '^(word)\s+((?:"(?:[^"\\]|\\.)*"|[^":#])+)(?::\s*([^\s#]+))?'
    captures:
      1: { name: keyword.control.unl-morphology }
      2: { name: string.unquoted.unl-morphology }
      3: { name: entity.name.type.unl-morphology }
  - match: '^(\s*let|harmony)\s+([^\s=#]+)'
    captures:
      1: { name: keyword.control.unl-morphology }
      2: { name: entity.name.function.unl-morphology }
  - { match: '^accept(?=\s)', name: keyword.control.unl-morphology }
  # The tags of cells.
  - match: '^\s+([^\s=#"|][^=#"|]*?)\s*(?==)'
    captures:
      1: { name: variable.other.enummember.unl-morphology }
  - include: '#chain'

repository:
  comment: { match: '#.*', name: comment.line.unl-morphology }
  quoted: { match: '"(?:[^"\\]|\\.)*"', name: string.quoted.double.unl-morphology }

  # Stems and letters are data, so "first" and "has" are no keywords among them.
  word-list:
    begin: '^(stems|letters)\s+([^\s:=#]+)\s*[:=]?'
    beginCaptures:
      1: { name: keyword.control.unl-morphology }
      2: { name: entity.name.type.unl-morphology }
    end: '^(?=[^\s#])'
    patterns:
      - include: '#comment'
      - include: '#quoted'
      - { match: '[^\s(),#"]+', name: string.unquoted.unl-morphology }

  chain:
    patterns:
      - { match: '[*×/]2', name: keyword.operator.unl-morphology }
      - { match: '\[[^\]]+\]', name: variable.other.enummember.unl-morphology }
      # A step's sign touches its text. A hyphen between letters is part of a name.
      - match: >-
          (?x) [+-] (?<text> (?: [^\s"+\-|(){}\[\]*×/>\#=,:;] | "(?:[^"\\]|\\.)*" | \{[^\s{}]+\} )++ )
          | \g<text> (?: >>? \g<text> | \+ | -(?![^\s|)\#]) )
        name: string.unquoted.step.unl-morphology
      - include: '#quoted'
      - match: '(?:if|and|or|not|lemma|ends|starts|is|has|first|after|for)(?![^\s"|()#,])'
        name: keyword.control.unl-morphology
      - { match: '(?:same|inherited|none)(?![^\s|)#])', name: constant.language.unl-morphology }
      - { match: '[|*=]', name: keyword.operator.unl-morphology }
      - { match: '[^\s"+|(){}\[\]*×/>#=,:;]+', name: entity.name.function.unl-morphology }
