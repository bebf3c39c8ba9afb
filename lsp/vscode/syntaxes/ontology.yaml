scopeName: source.unl-ontology
patterns:
  - include: '#comment'
  - begin: '^\s*(synset)(?=\s)'
    beginCaptures: &keyword
      1: { name: keyword.control.unl-ontology }
    end: '$'
    patterns:
      - include: '#description'
      - include: '#synsets'
  - begin: '^(\s*grammatical_attribute|category)\s+([^\s:=#]+)'
    beginCaptures:
      1: { name: keyword.control.unl-ontology }
      2: { name: entity.other.attribute-name.unl-ontology }
    end: '$'
    patterns:
      - include: '#comment'
      - include: '#description'
      - include: 'source.unl-syntax#symbol'
  - begin: '^\s*(hypernym|common|(?:optional_)?(?:parts|associations))\s*\((?=[^#]*=)'
    beginCaptures: *keyword
    end: '$'
    patterns:
      - include: '#synsets'
  # Indented, these words would start an expression.
  - match: '^(domain|language|marker)\s+([^\s=#/]+)(?:\s*=\s*([^\s#/]+))?'
    captures:
      1: { name: keyword.control.unl-ontology }
      2: { name: entity.name.namespace.unl-ontology }
      3: { name: entity.name.namespace.unl-ontology }
  - include: '#restriction'
  - include: '#expression'

repository:
  comment: { match: '(?://|#).*', name: comment.line.unl-ontology }
  quoted: { match: '"(?:[^"\\]|\\.)*"', name: string.quoted.double.unl-ontology }
  description: { match: '=(?:"(?:[^"\\]|\\.)*"|(?!//)[^#])*', name: string.unquoted.description.unl-ontology }

  synsets:
    patterns:
      - include: '#comment'
      - include: '#quoted'
      - { match: '\d+(?![^\s,:=)])', name: constant.numeric.unl-ontology }
      - match: '(?:(?!//)[^\s(),:=#"]|(?<brackets>\((?:[^()#]|\g<brackets>)*\)))+'
        name: entity.name.type.synset.unl-ontology

  restriction:
    begin: '^\s+(\d)(?:\s+([^\s:#]+))?\s*:'
    beginCaptures:
      1: { name: constant.numeric.unl-ontology }
      2: { name: entity.name.function.relation.unl-ontology }
    end: '$'
    patterns:
      - include: '#synsets'

  expression:
    patterns:
      - match: '^\s+([\w-]+):'
        captures:
          1: { name: entity.name.namespace.unl-ontology }
      - include: '#quoted'
      - match: '(\d+)\.((?:(?!//)[^\s()?^"#])*)'
        captures:
          1: { name: constant.numeric.unl-ontology }
          2: { name: entity.other.attribute-name.unl-ontology }
      - { match: '[?^]', name: keyword.operator.unl-ontology }
      - { match: '(?:(?!//)[^\s()?^"#])+', name: string.unquoted.word.unl-ontology }
