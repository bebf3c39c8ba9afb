scopeName: source.unl-dictionary
patterns:
  - match: '^\s*(;.*)'
    captures:
      1: { name: comment.line.unl-dictionary }
  # A headword is never escaped, so it ends at the `]` that the other fields follow.
  - begin: '^\s*(?:(\[/.+?/\])|(\[.*?\]))(?=\s*(?:\{[\w .-]*\})?\s*["(])'
    beginCaptures:
      1: { name: string.regexp.unl-dictionary }
      2: { name: string.other.headword.unl-dictionary }
    end: '$'
    patterns:
      - { match: '\{[^}]*\}', name: constant.other.id.unl-dictionary }
      - { match: '"/.+?/"(?=\s*\()', name: string.regexp.unl-dictionary }
      - match: '".*?((?:\.@[\w-]+)*)"(?=\s*\()'
        name: entity.name.type.uw.unl-dictionary
        captures:
          1: { name: entity.other.attribute-name.unl-dictionary }
      - include: '#features'
      - match: '<([^,>]*),([^,>]*),([^,>]*)>'
        captures:
          1: { name: constant.language.unl-dictionary }
          2: { name: constant.numeric.unl-dictionary }
          3: { name: constant.numeric.unl-dictionary }
      - match: '(;)(.*)'
        captures:
          1: { name: punctuation.terminator.unl-dictionary }
          2: { name: comment.line.unl-dictionary }

repository:
  features:
    begin: '\('
    end: '\)|$'
    patterns:
      - include: '#rule-set'
      - { match: '#\d+(?=\s*\()', name: variable.parameter.part.unl-dictionary }
      - include: '#features'
      - match: '([^\s,;()=][^,()=]*)(=)(?:(@[^,()]*)|([^,()]*))'
        captures:
          1: { name: entity.name.type.attribute.unl-dictionary }
          2: { name: keyword.operator.unl-dictionary }
          3: { name: entity.other.attribute-name.unl-dictionary }
          4: { name: variable.other.enummember.unl-dictionary }
      - { match: '@[^,()]*', name: entity.other.attribute-name.unl-dictionary }
      - { match: '[^\s,;()][^,()]*', name: variable.other.enummember.unl-dictionary }

  rule-set:
    begin: '([^\s,;()]+)\((?=[^()"]*:=)'
    beginCaptures:
      1: { name: entity.name.function.unl-dictionary }
    end: '\)|$'
    patterns:
      - include: 'source.unl-rules#item'
