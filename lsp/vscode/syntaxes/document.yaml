scopeName: source.unl-document
patterns:
  # An original or a translation is free text, in which `;;` starts no comment.
  - begin: '\{(?!unl\b)([A-Za-z][\w-]*)(?:[:=][^}]*)?\}'
    beginCaptures: &tag
      0: { name: entity.name.tag.unl-document }
    end: '(?<!\\)(?:\{/[^}]*\}|(?=\{unl\b|\[/S\]))'
    endCaptures: *tag
    contentName: string.unquoted.text.unl-document
  - { match: '\{/?unl\b[^}]*\}|\[/?[DPS](?:[:\s][^\]]*)?\]', name: entity.name.tag.unl-document }
  - { match: ';;.*', name: comment.line.unl-document }
  - include: '#graph'

repository:
  graph:
    patterns:
      - { match: '\[/?[WR](?::\w+)?\]', name: entity.name.tag.unl-document }
      - { match: '"(?:[^"\\]|\\.)*"', name: string.quoted.double.unl-document }
      - { match: '\[\[.*?\]\]', name: entity.name.type.uw.unl-document }
      # `agt(…` is a relation, and `cat(icl>…` a UW.
      - { match: '(?:^|\G)\s*\w+(?=(?::\w+)?\((?!\w+[<>]))', name: entity.name.function.relation.unl-document }
      - { match: '\.@[\w-]+', name: entity.other.attribute-name.unl-document }
      - { match: ':\w+', name: constant.numeric.id.unl-document }
      - match: '(?:(?!\.@)[^\s(),:;"{\[])+(?<brackets>\((?:[^()]|\g<brackets>)*\))?'
        name: entity.name.type.uw.unl-document
