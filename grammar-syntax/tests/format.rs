//! The style of each language, as source before and after formatting.
#![allow(clippy::unwrap_used)]

use unlc_syntax::SourceKind::{self, *};
use unlc_syntax::rules::DEFAULT_NESTING;
use unlc_syntax::{ErrorKind, SyntaxError};

fn format(text: &str, kind: SourceKind) -> Result<String, SyntaxError> {
    unlc_syntax::format::format(text, kind, DEFAULT_NESTING)
}

#[track_caller]
fn check(kind: SourceKind, before: &str, after: &str) {
    assert_eq!(format(before, kind).unwrap(), after);
    assert_eq!(format(after, kind).unwrap(), after);
}

#[track_caller]
fn check_kept(kind: SourceKind, text: &str) {
    check(kind, text, text);
}

#[test]
fn empty_lines_and_the_end_of_the_file() {
    for (_, kind) in SourceKind::EXTENSIONS {
        check(kind, " \n\n\t", "");
    }
    check(Rules, "\n\n  ; a  b \n\n \n\t(A):=;  \n\n\n# c", "; a  b\n\n(A):=;\n\n# c\n");
    check(Rules, "\n ; alone \n\n", "; alone\n");
    check_kept(Manifest, "name  =  'a' \n\n\n");
}

#[test]
fn the_first_error_is_returned() {
    let error = format("synset a b\n  1.\nnonsense\n", Ontology).unwrap_err();
    assert_eq!(error.span.start, "synset ".len());
    assert_eq!(format("[a]{}(N)<en,0,0>;\n[b\n", Dictionary).unwrap_err().kind, ErrorKind::MalformedEntry);
    assert_eq!(unlc_syntax::format::format("(((A))):=;", Rules, 2).unwrap_err().kind, ErrorKind::TooDeep);
}

#[test]
fn dictionary_entries() {
    check(
        Dictionary,
        " [ a b ] { 1 } \"c (d, e)\" ( N , A = b c , #01 ( FLX ( PL := 1 > \" s\" ; X := \"\" ) ) ) < en , 1 , 02 > ;why  so",
        "[ a b ]{1}\"c (d, e)\"(N,A=b c,#01(FLX(PL:=1>\" s\";X:=\"\")))<en,1,02>; why  so\n",
    );
    check_kept(Dictionary, "[Paris, Texas]{}\"\"(LEMMA=Paris, Texas,GOV=VC(PH([to]), NP))<en,0,0>;\n");
}

#[test]
fn slips_are_left_for_the_author() {
    check(Dictionary, "[a] (N) ) <en,0,0>\n[b] (N) ;\n", "[a](N))<en,0,0>\n[b](N);\n");
}

#[test]
fn rules() {
    check(
        Rules,
        "rule  a :( question  mark , \" \" ) agt ( %x ; [a b] ) := ( 2 > \"s\" ,, \"a\" << 1 ) ;(B) := ;",
        "rule a: (question  mark,\" \")agt(%x;[a b]):=(2>\"s\",,\"a\"<<1); (B) := ;\n",
    );
    check(Rules, "(A) = 0;", "(A)=0;\n");
    check(Rules, "(A):=(+F(B:=\"b\";C:=\"c\"; ))r(;A);", "(A):=(+F(B:=\"b\"; C:=\"c\";))r(;A);\n");
    check(Normalization, "(\"a\",\n#FINAL)\n\t\t:= ;", "(\"a\",\n  #FINAL)\n  :=;\n");
}

#[test]
fn directives() {
    check(Tagset, "tags  A=B ,C,\nD ;note", "tags A = B, C,\n  D; note\n");
    check(Rules, "include\t\" a.rules \" ;\ninflect   words ;", "include \" a.rules\";\ninflect words;\n");
    check(
        Rules,
        "order a | b # one\n# two\n      ^ long # three\n*;   four",
        "order a|b  # one\n  # two\n  ^ long   # three\n  *; four\n",
    );
}

#[test]
fn a_keyword_keeps_the_blank_that_makes_it_one() {
    check(Rules, "order \n a\n b;\norder  ;", "order\n  a\n  b;\norder ;\n");
    check(Rules, "order \n # why\n a;", "order\n  # why\n  a;\n");
    check_kept(Markov, "scheme s\n  word-> a\n  words [1] -> a\n");
    check_kept(Ontology, "synset a\n    synset(b) c\n");
}

#[test]
fn morphology() {
    check(
        Morphology,
        "letters  v=a  e\n\ti\nparadigm a ( b,c )  from d :N;X\n\tA;B ,C=-y  +\" s\" if ends v * #one\n # two\n |first ( same ) # three\n",
        "letters v = a e\n  i\nparadigm a(b, c) from d: N;X\n  A;B, C = -y +\" s\" if ends v*  #one\n         # two\n         | first(same)          # three\n",
    );
    check(Morphology, "stems v :a ( b,c )d\n      \"e  f\" ,g", "stems v: a(b, c) d\n  \"e  f\", g\n");
    check(
        Morphology,
        "word a (b):v\n let  c=+d\nlet e=+f\n |+g",
        "word a(b): v\n  let c = +d\nlet e = +f\n      | +g\n",
    );
}

#[test]
fn an_indented_comment_stays_in_its_body() {
    check(
        Morphology,
        "paradigm a\n# first\n    A = same\n    # B = +s\n# next\nparadigm b",
        "paradigm a\n  # first\n  A = same\n  # B = +s\n# next\nparadigm b\n",
    );
}

#[test]
fn plain_schemes() {
    check(Markov, "  a  b\t→   . c # d\n->  x\n\ny -> ", "a  b → . c # d\n-> x\n\ny ->\n");
}

#[test]
fn schemes() {
    check(
        Markov,
        " markers  γ [number,case]\nword a=b/c\nx→y •\nscheme s\nγ[ i+1,A | B ](x y)× ( - 2 * i )->\nnothing\nwhere i>0|i in 1 .. 3",
        "markers γ[number, case]\nword a = b/c\nx → y •\nscheme s\n  γ[i + 1, A|B] (x y)×(-2*i) ->\n    nothing\n    where i > 0 | i in 1..3\n",
    );
}

#[test]
fn rules_of_a_scheme_are_aligned_on_request() {
    check(
        Markov,
        "scheme s\na  -> b where 1\nlong -> longer where 2\n\na -> b\nlong -> b\na:  a -> b\nlong:a -> b",
        "scheme s\n  a    -> b where 1\n  long -> longer where 2\n\n  a -> b\n  long -> b\n  a:    a -> b\n  long: a -> b\n",
    );
}

#[test]
fn tables_are_aligned_by_display_width() {
    check(
        Markov,
        "table t[number]\n1 :a  b\n10:c\ncolumns A B\n1 X | Y: 一二 b # c\n# d\n2: о\u{301} _",
        "table t[number]\n  1:  a b\n  10: c\n  columns  A     B\n  1 X|Y:   一二  b  # c\n  # d\n  2:       о\u{301}     _\n",
    );
}

#[test]
fn a_huge_line_does_not_widen_its_neighbours() {
    let long = "a".repeat(1000);
    check_kept(Markov, &format!("table t[number]\n  columns  A  B\n  1:       {long}  b\n"));
    check_kept(Phrases, &format!("{long} -> A  // a\n  | B  // b\n"));
}

#[test]
fn ontologies() {
    check(
        Ontology,
        "category  a :NP [ ACC ]=an  object\nsynset b(c, d)  1:e ,f//g\n en :^ h ( i  1.a ) ?\n\t1  obj :e,f\n  parts ( e )=f",
        "category a: NP[ACC] = an object\nsynset b(c, d) 1: e, f  //g\n    en: ^h (i 1.a)?\n    1 obj: e, f\nparts(e) = f\n",
    );
}

#[test]
fn phrase_grammars() {
    check(
        Phrases,
        " category C=A  B\nS [ * ] : r*2→0. NP [ ^ A,+ B = C ] : ~ r ? ( D : + ^ E ) ?...\n|\" a\"|<b c>",
        "category C = A B\nS[*]:r * 2 → 0.NP[^A, +B=C]:~r? (D:+ ^E)? ...\n           | \" a\" | <b c>\n",
    );
}

#[test]
fn examples() {
    check(
        Examples,
        " [ translate  en es ]\n>a  b \n  =   c\n= \n=d\n\n\n  ; e\n>",
        "[translate en es]\n> a  b\n= c\n=\n= d\n\n; e\n>\n",
    );
}

#[test]
fn documents_keep_their_texts() {
    check(
        Document,
        " [S:1] \n {org:en} \n  a \\{/ \n\n\n b \n  {/org} \n\n\n{unl}\n  agt(a,  \"{\") \n{/unl}\n[/S]",
        "[S:1]\n{org:en}\n  a \\{/ \n\n\n b \n{/org}\n\n{unl}\nagt(a,  \"{\")\n{/unl}\n[/S]\n",
    );
    check_kept(Document, " <html> \n\n\n");
}
