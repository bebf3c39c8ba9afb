use super::*;

/// A hypothesis, its reference, and their `sentence_bleu` and `sentence_chrf` in sacreBLEU 2.6.0.
const PAIRS: [(&str, &str, f64, f64); 11] = [
    ("The ferry leaves the harbour at noon.", "The ferry leaves port at noon.", 34.572078, 68.727897),
    ("It cost 1,250.75 in 1990-95.", "In 1990 - 95 it cost 1,250.75.", 27.054113, 77.150064),
    ("&quot;Stop&quot;, she said", "\"Stop,\" she said.", 21.506254, 42.074051),
    ("Паром уходит в полдень.", "Паром отходит ровно в полдень.", 34.983301, 50.100799),
    ("渡轮中午出发。", "渡轮在中午出发。", 0.0, 47.178077),
    ("Yes", "Yes", 100.0, 100.0),
    ("Yes, gladly", "Yes", 27.51606, 57.902584),
    ("No", "No, thanks.", 4.978707, 18.716578),
    ("", "A lost line.", 0.0, 0.0),
    ("A spare line.", "", 0.0, 0.0),
    ("", "", 0.0, 0.0),
];

#[track_caller]
fn assert_near(got: f64, wanted: f64) {
    assert!((got - wanted).abs() < 1e-6, "{got} is not {wanted}");
}

fn totals<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Scores {
    let mut scores = Scores::default();
    pairs.into_iter().for_each(|(hypothesis, reference)| scores.add(hypothesis, reference));
    scores
}

#[test]
fn sentences_score_as_in_sacrebleu() {
    for (hypothesis, reference, bleu, chrf) in PAIRS {
        assert_near(sentence_bleu(hypothesis, reference), bleu);
        assert_near(totals([(hypothesis, reference)]).chrf(), chrf);
    }
}

#[test]
fn a_corpus_scores_as_in_sacrebleu() {
    let scores = totals(PAIRS.map(|(hypothesis, reference, ..)| (hypothesis, reference)));
    assert_near(scores.bleu(), 18.669801);
    assert_near(scores.chrf(), 53.640085);
    // There, too, a corpus without four tokens in a row has no BLEU.
    assert_eq!(totals([("Yes", "Yes")]).bleu(), 0.0);
}

/// With m matches, and h and r words, the mean is m / (0.9 r + 0.1 h).
#[test]
fn meteor_follows_its_formula() {
    assert_near(meteor("a b c d", "a b c d"), 1.0 - 0.5 / 64.0);
    assert_near(meteor("c d a b", "a b c d"), 1.0 - 0.5 / 8.0);
    assert_near(meteor("d c b a", "a b c d"), 0.5);
    assert_near(meteor("a b", "a b c d"), 2.0 / 3.8 * (1.0 - 0.5 / 8.0));
    assert_near(meteor("a b c d", "a b"), 2.0 / 2.2 * (1.0 - 0.5 / 8.0));
    assert_near(totals([("a b c", "a b c"), ("d", "d e")]).meteor(), 4.0 / 4.9 * (1.0 - 0.5 / 8.0));
}

#[test]
fn meteor_ignores_case() {
    assert_near(meteor("ПАРОМ STRASSE ΟΔΟΣ.", "паром Straße οδος ."), 1.0 - 0.5 / 64.0);
}

#[test]
fn no_match_scores_zero() {
    for scores in
        [totals([]), totals([("", "")]), totals([("a", "")]), totals([("", "a")]), totals([("a", "b")])]
    {
        assert_eq!([scores.bleu(), scores.chrf(), scores.meteor()], [0.0; 3]);
    }
}

#[test]
fn one_word_repeated_is_scored_quickly() {
    let line = "la ".repeat(100_000);
    let same = totals([(&*line, &*line)]);
    assert_eq!([same.bleu(), same.chrf()], [100.0; 2]);
    assert_near(same.meteor(), 1.0);
    assert_near(meteor(&line, &"la x ".repeat(50_000)), 0.25);
    assert_near(meteor(&"la x ".repeat(50_000), &line), 0.25);
}
