// Times ICU's RuleBasedNumberFormat for benches/numerals.rs.
// Usage: icu LOCALE RULE_SET, with the numbers on the first line of standard input. Each later line is
// "spell" or "parse" and a count, and is answered with the seconds for that many of the numbers.

#include <chrono>
#include <iostream>
#include <sstream>
#include <string>
#include <unicode/rbnf.h>
#include <vector>

int main(int argc, char **argv) {
    if (argc != 3) {
        return 2;
    }
    UErrorCode status = U_ZERO_ERROR;
    icu::RuleBasedNumberFormat format(icu::URBNF_SPELLOUT, icu::Locale(argv[1]), status);
    format.setDefaultRuleSet(icu::UnicodeString::fromUTF8(argv[2]), status);

    std::string line;
    std::getline(std::cin, line);
    std::istringstream fields(line);
    std::vector<int64_t> numbers;
    std::vector<icu::UnicodeString> numerals;
    for (int64_t number = 0; fields >> number;) {
        numbers.push_back(number);
        format.format(number, numerals.emplace_back());
    }

    std::string task;
    icu::UnicodeString words;
    for (size_t count = 0; std::cin >> task >> count;) {
        const bool spells = task == "spell";
        const auto start = std::chrono::steady_clock::now();
        for (size_t at = 0; at < count; ++at) {
            if (spells) {
                format.format(numbers.at(at), words.remove());
                continue;
            }
            icu::Formattable value;
            format.parse(numerals.at(at), value, status);
            if (U_FAILURE(status)) {
                return 1;
            }
        }
        std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << std::endl;
    }
    return U_FAILURE(status) ? 1 : 0;
}
