use super::{WORDS, analyzed, check, with_new_features};
use crate::sources::Sources;

#[test]
fn lists() {
    check(&[
        (r#"(A,^g,%x):=("n")(%x,+g);"#, "ba", "b n a:g"),
        ("(B):=;", "abbc", "a c"),
        ("(B,%x):=-(%x);", "abc", "a c"),
        (r#"(B,^g,%x):=+(%x,+g)+("n");"#, "abc", "a b:g n c"),
        ("(A,%x)(B,%y):=(%y)(%x);", "aab", "b a a"),
        ("(A,%x)(B,%y):=(%y&%x);", "abc", "ba:B,A c"),
        ("(A,^g,%x):=(%x,+g,+one)(%x,+g,#CLONE);", "a", "a:g,one a:g"),
        ("(A,^g)^(B):=(+g);", "abac", "a b a:g c"),
        ("(SHEAD)(^g):=()(+g);", "ab", "a:g b"),
        ("(%x,C)(%y,^B):=(%y)(%x);", "ca", "a c"),
        ("(^g):=(+g);", "ab", "a:g b:g"),
    ]);
}

#[test]
fn pairing() {
    check(&[
        (r#"(A)(B):=(-A,"x")();"#, "ab", "x b"),
        (r#"(A)(B):=("x");"#, "ab", "x"),
        ("(A)(B)(C):=(%03)(%01);", "abc", "c a"),
        ("(A,%02)(B,%01):=(%01)(%02);", "ab", "b a"),
        (r#"(A,%x)(B):=("n")(%x);"#, "ab", "n a"),
        ("(A)(B):=R(;);", "ab", "b R(a;b)"),
    ]);
}

#[test]
fn features() {
    check(&[
        ("(GEN,%x)(A,^GEN,%y):=(%x)(%y,GEN=%x);", "fa", "f a:GEN=FEM"),
        ("(%x,GEN=%y)(%y,^g):=(%x)(%y,+g);", "mffa", "m f f:g a"),
        ("(FEM):=(-FEM);", "f", "f:GEN"),
        ("(MCL):=(+GEN=NEU,-MCL);", "m", "m:GEN=NEU"),
        ("(FEM,%x)(A,%y):=(%x,-GEN)(%y,GEN=%x);", "fa", "f a:GEN=FEM"),
        ("({A,^B|FEM},^g):=(+g,+att=@pl,+@pl);", "abf", "a:g,@pl b f:g,@pl"),
        (r#"(^{A|B},"/[a-c]/",^g):=(+g);"#, "abcm", "a b c:g m"),
        ("(GEN=/M.*/,^g):=(+g);\n(/F.M/,^h):=(+h);", "mf", "m:g f:h"),
        (
            "(A,^>BLK):=(+>BLK,+question mark,+<MERGE);\n(>BLK,^g):=(+g,-<MERGE);",
            "a",
            "a:>BLK,question mark,g",
        ),
        ("(A,%x)(B,^[a],%y):=(%x)(%y,[%x]);\n([a],B,^g):=(+g);", "ab", "a b:g"),
    ]);
}

#[test]
fn relations() {
    let tree = "(A,%a)(B,%b)(C,%c):=R(%a;%b)S(%a;%c);\n";
    check(&[
        (tree, "abc", "c R(a;b) S(a;c)"),
        (&format!("{tree}R(%x;%y):=T(%y;%x)U(%x);"), "abc", "c T(b;a) U(a) S(a;c)"),
        (&format!("{tree}R(%x;%y)^T(%x;%z):=+T(%x;%z,\"n\");"), "abc", "c R(a;b) S(a;c) T(a;n)"),
        (&format!("{tree}{{R(%x;%y)|S(%x;%y)}}:=T(%x;%y);"), "abc", "c T(a;b) T(a;c)"),
        (
            &format!("{tree}/R|S/(%x;%y,^g)/R|S/(%x;%z,C):=/R|S/(%x;%y,+g)/R|S/(%x;%z);"),
            "abc",
            "c R(a;b:g) S(a;c)",
        ),
        (&format!("{tree}R(%x;%y)S(%w,%x;%z):=T(%w;%y)U(%x;%z);"), "abc", "c T(a;b) U(a;c)"),
        (&format!("{tree}/R|S/(%x;%y,^g):=/R|S/(%x;%y,+g);"), "abc", "c:g R(a;b:g) S(a;c:g)"),
        (&format!("{tree}S(%x;%y):=(%y)(%x);\nR(%x;%y):=(%x)(%y);"), "abc", "c a b"),
        (&format!("{tree}(B):=;"), "abc", "c S(a;c)"),
        (&format!("{tree}(A,%x):=(%y,\"n\");"), "abc", "c R(n;b) S(n;c)"),
        (&format!("{tree}(B,%x):=(\"p\")(\"q\");"), "abc", "c R(a;[p q]) S(a;c)"),
        ("(A,%a)(B,%b):=+R(%a;%b);", "ab", "a b R(a;b)"),
    ]);
}

#[test]
fn hyper_nodes() {
    let wrap = "(A,^g,%a)(B,%b):=((%a,+g)(%b),H);\n";
    check(&[
        (wrap, "abc", ":H[a:g b] c"),
        (&format!("{wrap}(H,^x,(B)):=(+x);"), "ab", ":H,x[a:g b]"),
        (&format!("{wrap}(H,^x,^(C)):=(+x);\n(H,^y,^(B)):=(+y);"), "ab", ":H,x[a:g b]"),
        (&format!("{wrap}((B,^x)):=((+x));"), "ab", ":H[a:g b:x]"),
        (&format!("{wrap}(%h,(B,%b)):=(%h,-(%b));"), "ab", ":H[a:g]"),
        (&format!("{wrap}((%x)(%y)):=(%y)(%x);"), "abc", "b a:g c"),
        (&format!("{wrap}(B,^x)(CTAIL):=(+x)();"), "abb", ":H[a:g b:x] b"),
        ("(A,%a)(B,%b)(C,%c):=(P(Q(%a;%b),+in;%c));", "abc", "[P(:in[Q(a;b)];c)]"),
        ("(A,%a)(B,%b)(C,%c):=P(Q(%a;%b);%c);\nP(Q(%x;%y);%z):=Q(%x;%y)Q(%x;%z);", "abc", "c Q(a;b) Q(a;c)"),
    ]);
}

#[test]
fn affixes() {
    let results = [
        (r#"0>"s""#, "жукиs"),
        (r#"1>"""#, "жук"),
        (r#"9>"x""#, "жуки"),
        (r#""ки">>"x""#, "жу x"),
        (r#""x"<2"#, "xки"),
        (r#""x"<<"ж""#, "x уки"),
        (r#"[-2]>"x","y"<[1]"#, "yжукxи"),
        (r#"["у"]>"x",[2="к"]>"no""#, "жуxки"),
        (r#"[2-3]:"o","o":"oo""#, "жooи"),
        ("[-1]+", "жукии"),
        (r#"+FLX(A:=0>"1";^A:=0>"2";TEMP&^B:=0>"3";),!FLX,-FLX"#, "жуки23"),
    ];
    for (action, result) in results {
        check(&[(&format!("(TEMP):=({action},-TEMP);"), "жуки", result)]);
    }
}

#[test]
fn splitting() {
    check(&[
        (r#"("xyz"):=("x")("yz");"#, "xyz", "x:TEMP yz:TEMP"),
        (r#"("x",%l)("/y.+/",%r):=(%l)("-")(%r);"#, "xyz", "x:TEMP - yz:TEMP"),
        (r#"("y",TEMP):=("Y",-TEMP);"#, "xyzy", "x:TEMP Y z:TEMP Y"),
        (r#"("y"):=("Y");"#, "xyz", "xyz:TEMP"),
    ]);
}

#[test]
fn look_ups() {
    check(&[
        ("(A,%x):=(%y,?[b],+g);", "a", "b:g"),
        ("(A,%x)(GEN,%y):=(?GEN=%y)(%y);", "af", "f f"),
        ("(A,^g,%x):=(%x,+g)(?[[%x]],+g);", "a", "a:g a:g"),
        ("(A,%x):=(%y,?[nothing]);\n(A,^g):=(+g);", "a", "a:g"),
        ("(A,^@pl):=(+@pl);\n(A):=(?[/[bc]/],?^B);", "a", "c:@pl"),
    ]);
}

#[test]
fn order_stages_and_d_rules() {
    let pairs = "(A,%x)(B,%y):=(P(%x;%y));\n(B,%x)(C,%y):=(Q(%x;%y));\n";
    check(&[
        (pairs, "abc", "[P(a;b)] c"),
        (&format!("{pairs}(P(;))(C)=0;"), "abc", "a [Q(b;c)]"),
        (&format!("{pairs}Q(;)=1;"), "abc", "a [Q(b;c)]"),
        (&format!("{pairs}Q(;)=1;\nP(;)=2;"), "abc", "[P(a;b)] c"),
        (&format!("{pairs}stage words;\nQ(;)=1;"), "abc", "[P(a;b)] c"),
        ("(x):=(-x,+y);\n(A,^g):=(+g,+x);", "a", "a:g,y"),
        ("(x):=(-x,+y);\nstage later;\n(A,^g):=(+g,+x);", "a", "a:g,x"),
        ("stage one;\nstage two;\n(A,^g):=(+g,+two);\nstage one;\n(A,^g):=(+g,+one);", "a", "a:g,one"),
        ("(A):=(\"x\");\n(A,^g):=(+g);", "aa", "x:g x:g"),
    ]);
}

#[test]
fn shorthand_means_its_long_form() {
    let result = |rules: &str| analyzed(&Sources::of(WORDS, "", rules), "abc", &with_new_features);
    assert_eq!(result("L(A,%a;%b)L(%b;%c):=P(:01;%c)Q:01(%a;%b);"), "c P([Q(a;b)];c)");
    assert_eq!(result("(A,%a)(%b)(%c):=P(Q(%a;%b);%c);\nP(:01;%z)Q:01(%x;%y):=L(%z;%y);"), "c b");
    let tree = "(A,%a)(B,%b)(C,%c):=R(%a;%b)S(%a;%c);\n";
    assert_eq!(result(&format!("{tree}R(A;B){{T(;)|S(A;C)}}:=-R(A;B);")), "c S(a;c)");
    assert_eq!(result(&format!("{tree}R(A;B)^T(E;F):=+T(E;F);")), "c R(a;b) S(a;c) T(:E;:F)");
}

#[test]
fn a_deleted_node_leaves_a_scope_that_the_same_firing_made() {
    let rules = "(A,%a)(B,%b)(C,%c):=R(%a;%b)(%c);\n(B)R(%x;%y):=(%x,(%y)(\"n\"));";
    let result = analyzed(&Sources::of(WORDS, "", rules), "abc", &with_new_features);
    assert!(result.contains('n') && !result.contains('b'), "{result}");
}
