# T-rules, D-rules, N-rules and tagsets.
scopeName: source.unl-rules
patterns:
  - match: '^\s*([;#].*)'
    captures:
      1: { name: comment.line.unl-rules }
  - include: '#order'
  - include: '#directive'
  - include: '#rule'

repository:
  # An order is the only statement with comments inside it.
  order:
    begin: '^\s*(order)[ \t]+(?![\s(:])'
    beginCaptures:
      1: { name: keyword.control.unl-rules }
    # A statement that is still being typed ends at the next comment or keyword, and does not colour the rest of the file.
    end: &end-of-statement '^(?=;\s+\S|(?:rule|stage|include) \w|include ")|(;)(.*)'
    endCaptures: &terminator
      1: { name: punctuation.terminator.unl-rules }
      2: { name: comment.line.unl-rules }
    patterns:
      - { match: '#.*', name: comment.line.unl-rules }
      - { match: '[|^*]', name: keyword.operator.unl-rules }
      - { match: '[^\s|;]+', name: variable.other.enummember.unl-rules }

  directive:
    patterns:
      - begin: '^\s*(stage)[ \t]+([^\s(:;]+)'
        beginCaptures:
          1: { name: keyword.control.unl-rules }
          2: { name: entity.name.namespace.unl-rules }
        end: *end-of-statement
        endCaptures: *terminator
      - begin: '^\s*(match\s+expressions\s+of|(?:inflect|space)\s+words|(?:include|allow|relations|tags)(?=[ \t]+[^\s(:]))'
        beginCaptures:
          1: { name: keyword.control.unl-rules }
        end: *end-of-statement
        endCaptures: *terminator
        patterns:
          - { match: '(?<=\s)with(?=\s)', name: keyword.control.unl-rules }
          - { match: '"[^"]*"', name: string.quoted.double.unl-rules }
          - include: '#name'

  rule:
    begin: '(rule)[ \t]+([^\s(){}\[\],;:=|"]+)\s*:|(?=\S)'
    beginCaptures:
      1: { name: keyword.control.unl-rules }
      2: { name: entity.name.function.rule.unl-rules }
    end: *end-of-statement
    endCaptures: *terminator
    patterns:
      - match: '(=)\s*(\d+)(?=\s*;)'
        captures:
          1: { name: keyword.operator.unl-rules }
          2: { name: constant.numeric.weight.unl-rules }
      - include: '#brackets'
      - include: '#item'

  # A `;` inside brackets parts arguments or clauses, and starts no comment.
  brackets:
    begin: '[({]'
    end: '[)}]|^(?=;\s+\S|(?:rule|stage|include) \w|include ")'
    patterns:
      - include: '#brackets'
      - include: '#item'

  item:
    patterns:
      - include: '#text'
      - include: '#index'
      - { match: ':=', name: keyword.control.becomes.unl-rules }
      # `2>` and `<1` are affix actions, but `>BLK` is a tag.
      - match: '(?:(\d+)[ \t]*)?(>>?|<<?)(?:[ \t]*(\d+))?(?![^\s(){}\[\]|,;:="^!?&%+])'
        captures:
          1: { name: constant.numeric.unl-rules }
          2: { name: keyword.operator.affix.unl-rules }
          3: { name: constant.numeric.unl-rules }
      - { match: '![^\s(){}\[\]|,;:="^!?&%+]+', name: support.function.unl-rules }
      - { match: '[-+^?&|=]', name: keyword.operator.unl-rules }
      - { match: ':\d+', name: variable.parameter.scope.unl-rules }
      - { match: '[^\s(){}\[\]|,;:="^!?&%+/-][^\s(){}\[\]|,;:="^!?&%+]*(?=(?::\d+)?\()', name: entity.name.function.unl-rules }
      - include: '#name'

  index: { match: '(?:%\w+)+(?:#\d{1,2})?', name: variable.parameter.index.unl-rules }

  text:
    patterns:
      - { match: '"/(?:[^"\\]|\\.)+/"', name: string.regexp.unl-rules }
      - { match: '"(?:[^"\\]|\\.)*"', name: string.quoted.double.unl-rules }
      - { match: '/(?:[^/\\]|\\.)*/', name: string.regexp.unl-rules }
      - match: '\[\[?(%\w+)\]\]?'
        captures:
          1: { name: variable.parameter.index.unl-rules }
      # The headwords `[` and `]`.
      - { match: '\[\[\](?!\])|\[\]\]', name: string.other.headword.unl-rules }
      - { match: '\[\[/.+?/\]\]|\[/(?:[^\[\]]+|[^\]]*\[.*?)/\]', name: string.regexp.unl-rules }
      - { match: '\[\[.*?\]\]', name: entity.name.type.uw.unl-rules }
      - { match: '\[.*?\]', name: string.other.headword.unl-rules }

  name:
    patterns:
      - match: '(?:[SC](?:HEAD|TAIL)|TEMP|SCOPE|#CLONE|#FINAL|#PREFERRED)(?![^\s(){}\[\]|,;:="^!?&%+])'
        name: constant.language.unl-rules
      - { match: '@[^\s(){}\[\]|,;:="^!?&%+]*', name: entity.other.attribute-name.unl-rules }
      - { match: '[^\s(){}\[\]|,;:="^!?&%+]+(?=\s*=)', name: entity.name.type.attribute.unl-rules }
      - { match: '[^\s(){}\[\]|,;:="^!?&%+]+', name: variable.other.enummember.unl-rules }
