# Phrase grammars.
scopeName: source.unl-syntax
patterns:
  - include: '#comment'
  # A symbol may bear a keyword's name, so a line with an arrow is a rule.
  - begin: '^\s*(?:(category|weight)\s+([^\s=]+)|(start|fragments|unrestricted|attached|whole)(?=\s))(?!(?:(?!//)[^#])*(?:->|→))'
    beginCaptures:
      1: { name: keyword.control.unl-syntax }
      2: { name: entity.name.type.unl-syntax }
      3: { name: keyword.control.unl-syntax }
    end: '$'
    patterns:
      - include: '#comment'
      - { match: 'else(?!\S)', name: keyword.control.unl-syntax }
      - include: '#value'
  - { match: '->|→|\.\.\.|…', name: keyword.control.unl-syntax }
  - { match: '\d\.(?!\d)', name: constant.numeric.argument.unl-syntax }
  - match: '(:)(~?)([^\s\[\]()|?*^~:"/#]+)'
    captures:
      2: { name: keyword.operator.unl-syntax }
      3: { name: entity.name.function.relation.unl-syntax }
  - include: '#symbol'

repository:
  comment: { match: '(?://|#).*', name: comment.line.unl-syntax }

  symbol:
    patterns:
      - begin: '\['
        end: '\]|$'
        patterns:
          - include: '#comment'
          - include: '#value'
      - include: '#literal'
      - { match: '[^\s\[\]()<>"|?*^~:=+,→/#-]+(?:[/-][^\s\[\]()<>"|?*^~:=+,→/#-]+)*', name: entity.name.type.symbol.unl-syntax }

  value:
    patterns:
      - include: '#literal'
      - { match: '@[\w.-]+', name: entity.other.attribute-name.unl-syntax }
      - { match: '[^\s\[\]<"*^=+,/#]+', name: variable.other.enummember.unl-syntax }

  literal:
    patterns:
      - { match: '"/(?:[^"\\]|\\.)+/"', name: string.regexp.unl-syntax }
      - { match: '"(?:[^"\\]|\\.)*"', name: string.quoted.double.unl-syntax }
      # The `>` in `<cat(icl>animal)>` closes nothing.
      - { match: '<(?:[^<>()]|(?<brackets>\((?:[^()]|\g<brackets>)*\)))+>', name: entity.name.type.synset.unl-syntax }
      - { match: '\d+(?:\.\d+)?(?:[eE]-?\d+)?(?!\w)', name: constant.numeric.unl-syntax }
      - { match: '[|?*^~=+]', name: keyword.operator.unl-syntax }
