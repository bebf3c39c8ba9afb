use insta::assert_snapshot;
use unlc_syntax::SourceKind::{Normalization, Rules, Tagset};

use super::each_line;

#[test]
fn tests_of_nodes() {
    let rules = r#"
        (N,NUM=PL,^@def,^@indef):=(+X);
        ("a",[b],[[c]],<[[animal]],^""):=(+X);
        ("/a+/",[/b+/],/N.*/,CASE=/A.*/):=(+X);
        (%a,GEN=%b,[%b],^%b)(%b#02):=(%a,+X)(%b);
        ({[on]|[in]},^{A|B}):=(+X);
        ({A,^B|<[[animal]]}):=(+X);
        (SHEAD)(%a)^(BLK):=(%a,+FIRST);
        (%v,V)^agt(%v;N,%n)^(STOP):=(%v,+X);
        (%v,V)^{agt(%v;)|aoj(%v;)}:=(%v,+X);
    "#;
    assert_snapshot!(each_line(Rules, rules));
}

#[test]
fn negations_and_unbound_indexes() {
    let rules = r#"
        (A,^agt(;)):=(+X);
        (%a)^agt(%a;{%b|N})(%b):=(%a,+X)(%b);
        (%a)^(B,(C)(%a)):=(%a,+X);
        (A)^{B|obj(%n;%n)}:=(+X);
        (GEN=%q,^%q):=(?GEN=%q,+X);
    "#;
    assert_snapshot!(each_line(Rules, rules));
}

#[test]
fn edits() {
    let rules = r#"
        (A):=(-A,-B=C,+D,E=F,"s",[h],[[u]]);
        (%a)(%b):=(%a,GEN=%b,NUM=%b,-PER=%b,[%b],-"x","")(%b);
        (A):=(?[the],?GEN=FEM,?^PLR,+B);
        (A):=(!FLX,!INFLECT,!SPELL,!CAPITALIZE);
        (A):=(+FLX(PLR:="y">"ies"; PAS&^IRR:=0>"ed","a":"b"; :="went";));
        (A):=(0>"s",2>"ices",1>"",0>>"up","un"<0,"a"<"x","will"<<0);
        (A):=([2]>"x","x"<["q"],[2="q"]>"x",[2-3]:"x",[-1]+);
        (A):=(A,^B);
        (A):=();
    "#;
    assert_snapshot!(each_line(Rules, rules));
}

#[test]
fn lists() {
    let rules = r#"
        (A)(B):=(C)(D);
        (A)(B):=(C);
        (A,%a)(B,%b):=(%b)(%a);
        (A)(B):=(%02)(%01);
        (A,%a)(B):=(C)(%a);
        (A,%a)(B,%b):=(%a)(" ")(%b);
        (A,%a)(B,%b):=(%b);
        (BLK):=;
        (A,%a):=(%b,B);
        (A,%a)(B,%b):=(%a&%b);
        (A,%a):=(%a)(%a,+B);
        (A,%a):=(%a#01)(%a,#CLONE);
        (A,%a)(B,%b):=-(%a)+(%c,C);
        L(A;B):=(%02);
        ("ab",%x)("cd",%y):=(%x,+A)(%y);
        ("a",TEMP):=("α",-TEMP);
        ("abc"):=("ab")("c");
    "#;
    assert_snapshot!(each_line(Rules, rules));
}

#[test]
fn relations() {
    let rules = r#"
        (J,%a)(N,%n):=mod(%n;%a);
        agt(%v;%s):=(%s)(%v);
        agt(%v;%s):=(%v&%s);
        agt(V;N):=exp(;+X);
        oblique(%h;%x)marker(%x;%p,[on]):=cnt(%h;%x);
        (%v,@passive):=+agt(%v;[[00]]);
        agt(%v;%s):=+(%s,+X);
        /agt|obj/(%v;%x,^X):=/agt|obj/(%x;%v);
        R(A;B)S(;):=-R(A;B);
        R(;)^S(A;B):=+S(A;B);
        {agt(%v;%s)|aoj(%v;%s)}:=subject(%v;%s);
        {(A,%x)|agt(%x;)}{(B)(C)|(D)|obj(;)}:=+(%x,+E);
    "#;
    assert_snapshot!(each_line(Rules, rules));
}

#[test]
fn hyper_nodes() {
    let rules = r#"
        XP(XB(%x;%y);%z):=mod(%x;%z)obj(%x;%y);
        XP(:01;%z)XB:01(%x;%y):=XP(:01;%z)XC:01(%x;%y);
        (D,%d)(N,%n):=((%d)(%n),NP);
        (NP,(D)(N)):=(%01%02);
        (%s,(%a,A)(%b)):=(%s,(%b)(%a));
    "#;
    assert_snapshot!(each_line(Rules, rules));
}

#[test]
fn d_rules() {
    let rules = r#"
        (D)(BLK)(V)=0;
        (D,#FINAL)(N,#PREFERRED)=0;
        rule thirst: obj([[drink]];<[[liquid]])=200;
    "#;
    assert_snapshot!(each_line(Rules, rules));
}

#[test]
fn n_rules() {
    let rules = r#"
        ("  "):=(" ");
        ("-"):=;
        ({SHEAD|" "})("Dr.")({STAIL|" "}):=()("doctor")();
        ("/[.!?]/")(" "):=()(+STAIL);
        (^" ",%a)("/[a-z]+/",^"of",%b):=(%b,0>"s")(CHEAD)(%a)(CTAIL);
    "#;
    assert_snapshot!(each_line(Normalization, rules));
}

#[test]
fn directives() {
    let directives = r#"
        include "nouns.rules";
        stage words;
        stage agreement;
        allow unreachable-rule;
        match expressions of V with subject;
        order agt mod|qua ^ obj *;
        inflect words;
        space words;
    "#;
    let declarations = "tags N, V;\ntags NUM = SG, PL;\ntags LEMMA = *;\nrelations inalienable;";
    assert_snapshot!(each_line(Rules, directives) + &each_line(Tagset, declarations));
}
