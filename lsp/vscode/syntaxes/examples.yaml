scopeName: source.unl-examples
patterns:
  - begin: '^\s*\[\s*(analyze)\s([^\]]*)\]'
    beginCaptures: &heading
      1: { name: keyword.control.unl-examples }
      2: { name: entity.name.namespace.unl-examples }
    end: &next-heading '^(?=\s*\[)'
    patterns:
      - begin: '^\s*(=)'
        beginCaptures: &mark
          1: { name: keyword.control.mark.unl-examples }
        end: '$'
        patterns: &graph
          - include: 'source.unl-document#graph'
      - include: '#line'
  - begin: '^\s*\[\s*(generate)\s([^\]]*)\]'
    beginCaptures: *heading
    end: *next-heading
    patterns:
      - { begin: '^\s*(>)', beginCaptures: *mark, end: '$', patterns: *graph }
      - include: '#line'
  - match: '^\s*\[\s*(translate|tree|spell|parse|inflect|lemmatize)\s([^\]]*)\]'
    captures: *heading
  - include: '#line'

repository:
  # Only a whole line is a comment, since inputs and results may hold a `;`.
  line:
    patterns:
      - match: '^\s*(;.*)'
        captures:
          1: { name: comment.line.unl-examples }
      - match: '^\s*(>).*'
        captures: *mark
      - match: '^\s*(=)(.*)'
        captures:
          1: { name: keyword.control.mark.unl-examples }
          2: { name: string.unquoted.result.unl-examples }
