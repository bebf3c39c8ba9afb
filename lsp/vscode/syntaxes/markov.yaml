# A file is in the full notation if it starts with a declaration, and plain otherwise. Neither ever ends.
scopeName: source.unl-markov
patterns:
  - include: '#comment-line'
  - begin: '^(?=\s*(?:accept|alphabet|include|markers|scheme|symbols|table|values|variables|words?)\s(?:"(?:[^"\\]|\\.)*"|(?!->)[^"#→])*+(?:#|$))'
    end: '(?!)'
    patterns:
      - include: '#table'
      - include: '#declaration'
      - include: '#item'
  - begin: '^(?=\s*\S)'
    end: '(?!)'
    patterns:
      - include: '#comment-line'
      - include: '#plain-rule'

repository:
  comment-line:
    match: '^\s*(#.*)'
    captures:
      1: { name: comment.line.unl-markov }
  comment: { match: '#.*', name: comment.line.unl-markov }
  quoted: { match: '"(?:[^"\\]|\\.)*"', name: string.quoted.double.unl-markov }

  plain-rule:
    match: '^\s*(?:(\S.*?)\s+)?(->|→)(?!\S)\s*(\.)?(.*)'
    captures:
      1: { name: string.unquoted.unl-markov }
      2: { name: keyword.control.arrow.unl-markov }
      3: { name: keyword.control.unl-markov }
      4: { name: string.unquoted.unl-markov }

  # Its rows go on to the next declaration or rule.
  table:
    begin: '^\s*(table)\s+([^\s\[#]+)(\[[^\]]*\])?'
    beginCaptures:
      1: { name: keyword.control.unl-markov }
      2: { name: entity.name.type.unl-markov }
      3: { patterns: [include: '#item'] }
    end: '^(?=\s*(?:accept|alphabet|include|markers|scheme|symbols|table|values|variables|words?)\s|(?:"(?:[^"\\]|\\.)*"|[^"#])*(?:->|→))'
    patterns:
      - include: '#comment'
      - match: '^\s*(?:(columns)\s([^#]*)|([^:#"]*):)'
        captures:
          1: { name: keyword.control.unl-markov }
          2: { patterns: [include: '#item'] }
          3: { patterns: [include: '#item'] }
      - include: '#spelling'

  spelling:
    patterns:
      - include: '#quoted'
      - { match: '_(?!\S)', name: constant.language.unl-markov }
      - { match: '[^\s/#"]+', name: string.unquoted.unl-markov }

  declaration:
    patterns:
      - begin: '^\s*(word)\s+([^\s=#]+)\s*='
        beginCaptures: &keyword-and-name
          1: { name: keyword.control.unl-markov }
          2: { name: entity.name.type.unl-markov }
        end: '(?=#)|$'
        patterns:
          - include: '#spelling'
      - match: '^\s*(scheme|values|alphabet)\s+([^\s=#]+)'
        captures: *keyword-and-name
      - match: '^\s*(words\s+apart)\b'
        captures: *keyword-and-name

  item:
    patterns:
      - include: '#comment'
      - include: '#quoted'
      - { match: '->|→', name: keyword.control.arrow.unl-markov }
      - match: "(?:accept|for|in|include|markers|stop|symbols|variables|where)(?![\\w'])|•"
        name: keyword.control.unl-markov
      - { match: "(?:nothing|unchanged)(?![\\w'])|[_^$]", name: constant.language.unl-markov }
      - { match: "\\p{L}[\\w']*(?=\\[)", name: entity.name.type.unl-markov }
      - { match: "\\p{Lu}[\\w']*(?:\\+[A-Z]{2,})*", name: variable.other.enummember.unl-markov }
      - { match: "\\p{L}[\\w']*", name: variable.other.unl-markov }
      - { match: '\d+', name: constant.numeric.unl-markov }
      - { match: '\.\.|[-+*×/%&|<>=!]', name: keyword.operator.unl-markov }
