// Data files as other codes and spreadsheets write them.
#include <cstddef>
#include <string>
#include <string_view>
#include "data/reader.hpp"
#include "support/catch.hpp"

using Catch::Contains;
using layerbound::cli::DataTable;
using layerbound::cli::read_data;

namespace {

/// The rows as "x:u x:u ...".
std::string rows(std::string_view bytes, std::string_view columns = {}) {
    const DataTable table = read_data(bytes, columns);
    std::string text;
    for (std::size_t k = 0; k < table.size(); ++k) {
        text.append(k > 0 ? " " : "").append(table[k].x).append(":").append(table[k].u);
    }
    return text;
}

std::string complaint(std::string_view bytes, std::string_view columns = {}) {
    try {
        return "accepted as " + rows(bytes, columns);
    } catch (const layerbound::InvalidInput& error) {
        return error.what();
    }
}

constexpr const char* clean = "0:1.5e0 5e-1:-2e0 1e0:3e1";

}  // namespace

TEST_CASE("every usual layout gives the same rows", "[data]") {
    for (const char* text : {
             "0,1.5\n0.5,-2\n1,30\n",
             "\xEF\xBB\xBFx,u\r\n0, 1.5\r\n\r\n.5, −2\r\n1, +30",
             "x;u\r0;1,5\r0,5;-2\r1;30\r;\r",
             "sep=;\nx;u\n0;1,5\n0,5;-2\n1;30\n",
             "0\t1,5\n0,5\t-2\n1\t30\n",
             "0 1,5\n0,5 -2,0\n1 30\n",
             "\"x\",\"u, \"\"new\"\"\"\n\"0\",\"1,5\"\n\"0,5\",\"-2\"\n\"1\",\"30\"\n",
             "  0.0D+00   1.5D0\n  5.0d-01\t-2.0E+00  # middle\n  1.   3.0Q1\n",
             "R\xE9sultats du 3 mai, N = 64\n\nx [m],u [K]\n-,K\n0,1.5,\n0.5,-2,\n1,30,\n",
             "N = 64 eps = 1e-6\n0 1.5\n0.5 -2\n1 30\n",
             "eps,1e-6\nx,u\n0,1.5\n0.5,-2\n1,30\n",
             "% from MATLAB\n1 30\n0.5 -2\n#### half way\n0 1.5\n",
             "0.5,-2\n1,30\n0,1.5\n0.50,-2.0\n-0.0,15e-1\n",
             "# u i x\n1.5,1,0\n-2,2,0.5\n30,3,1\n",
             "i  X [m]  U [K]\n1 0 1.5\n2 0.5 -2\n3 1 30\n",
             ",x,u,note\n0,0,1.5,\n1,0.5,-2,a dip\n2,1,30,\n",
             "u,x\n1.5,0\n-2,0.5\n30,1\n",
             ",0,1.5\n,0.5,-2\n,1,30\n",
         }) {
        INFO(text);
        CHECK(rows(text) == clean);
    }
    std::string wide = "\xFF\xFE";
    for (const char symbol : std::string_view("x\tu\r\n0\t1.5\r\n0.5\t-2\r\n1\t30\r\n")) {
        wide += {symbol, '\0'};
    }
    CHECK(rows(wide) == clean);
}

TEST_CASE("columns are chosen by name or number", "[data]") {
    const char* text = "i,pos,exact,T new\n1,0,NaN,1.5\n2,0.5,,-2\n3,1,7,30\n";
    CHECK(rows(text, "pos,T new") == clean);
    CHECK(rows(text, "2, 4") == clean);
    CHECK(read_data(text, "2,4").u_column() == "column 4 (T new)");
    CHECK_THAT(complaint(text), Contains("4 columns") && Contains("--columns"));
    CHECK_THAT(complaint(text, "pos,v"), Contains("`v`") && Contains("i, pos, exact, T new"));
    CHECK_THAT(complaint(text, "2,5"), Contains("no column 5"));
    CHECK_THAT(complaint(text, "0,1"), Contains("no column 0"));
    CHECK_THAT(complaint(text, "2,pos"), Contains("twice"));
    CHECK_THAT(complaint(text, "2"), Contains("two names or numbers"));
    CHECK_THAT(complaint("x,u,u\n0,1,2\n1,2,3", "x,u"), Contains("several columns"));
    CHECK_THAT(complaint("T,x\n0,1\n1,2"), Contains("x may not come first"));
}

TEST_CASE("no digit is lost", "[data]") {
    CHECK(rows("1.00000000000000000000000000001 1.0-100\n1 -2.5+100\n1e-400 00120.0\n-1e-400 0") ==
          "-1e-400:0 1e-400:1.2e2 1e0:-2.5e100 1.00000000000000000000000000001e0:1e-100");
    CHECK(rows("-1.5 0\n-10 0\n-1 0\n9 0\n10 0") == "-1e1:0 -1.5e0:0 -1e0:0 9e0:0 1e1:0");
    const DataTable table = read_data("x u\n1.20E+03 0\n\n0.3300 0\n");
    CHECK(table[0].line == 4);
    CHECK(table[0].x_unit_exponent == -4);
    CHECK(table[1].line == 2);
    CHECK(table[1].x_unit_exponent == 1);
}

TEST_CASE("a damaged row is reported wherever it is", "[data]") {
    for (const std::string bad :
         {"0.5,NaN", "0.5,", ",2", "0.5", "0.5,-Inf", "#N/A,2", "#DIV/0!,2", "#####,2", "nan,nan",
          "*****,*****", "0.5,1.O", "about 0.5,2", "0.5;2", "0.5 2", "0.5,1-2", "0.5,1e5001"}) {
        INFO(bad);
        CHECK_THAT(complaint(bad + "\n0,1\n1,2\n2,3\n"), Contains("line 1,"));
        CHECK_THAT(complaint("x,u\n" + bad + "\n0,1\n1,2\n2,3\n"), Contains("line 2,"));
        CHECK_THAT(complaint("0,1\n1,2\n" + bad + "\n2,3\n"), Contains("line 3,"));
        CHECK_THAT(complaint("0,1\n1,2\n2,3\n" + bad), Contains("line 4,"));
    }
    CHECK_THAT(complaint("0,1\n0.5,NaN\n1,2"), Contains("`NaN`"));
    CHECK_THAT(complaint("0 1 5\n0.5 6\n1 2 7", "1,2"), Contains("line 2,") && Contains("missing"));
    CHECK_THAT(complaint("0,1\n1,2\nx,u\n2,3"), Contains("line 3,") && Contains("with #"));
}

TEST_CASE("ambiguous data is not guessed at", "[data]") {
    CHECK_THAT(complaint("0 1\n0.5 2\n1 3\n5e-1 2.5"),
               Contains("line 4: two values at x = 5e-1") && Contains("on line 2"));
    CHECK_THAT(complaint("0,5;1\n1;1.234"), Contains("`1.234`") && Contains("decimal mark"));
    CHECK_THAT(complaint("0\t1,234\n1\t2,500"), Contains("`1,234`") && Contains("thousands"));
    CHECK_THAT(complaint("0,1\n0,5,2\n1,3"), Contains("line 2,") && Contains("decimal commas"));
    CHECK_THAT(complaint("0,,1\n1,2,3\n2,3,4"), Contains("line 2,") && Contains("--columns"));
}

TEST_CASE("too little and too much are errors", "[data]") {
    CHECK_THAT(complaint(""), Contains("no rows"));
    CHECK_THAT(complaint("x,u\n"), Contains("no rows"));
    CHECK_THAT(complaint("0,1\n0,1\n"), Contains("two are needed"));
    CHECK_THAT(complaint("0 0\n1 " + std::string(2001, '1')), Contains("limit of 2000 digits"));
    CHECK_THAT(complaint(std::string(100'001, '1')), Contains("limit of 100000 bytes"));
}

TEST_CASE("many shuffled rows come out in order", "[data]") {
    constexpr std::size_t count = 20'011;  // a prime, so that multiplying permutes
    std::string text;
    for (std::size_t k = 0; k < count; ++k) {
        text += std::to_string(k * 7919 % count) + "e-3 " + std::to_string(k) + '\n';
    }
    const DataTable table = read_data(text);
    REQUIRE(table.size() == count);
    std::size_t misplaced = 0;
    for (std::size_t k = 0; k < count; ++k) {
        misplaced += (table[k].line - 1) * 7919 % count == k ? 0 : 1;
    }
    CHECK(misplaced == 0);
}
