// Data files as other codes and spreadsheets write them.
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "data/reader.hpp"
#include "support/catch.hpp"

using Catch::Contains;
using layerbound::cli::DataTable;
using layerbound::cli::read_data;

namespace {

/// The rows as "x:u x:u ...".
std::string rows(std::string_view bytes, std::string_view columns = {},
                 std::string_view curve = {}) {
    const DataTable table = read_data(bytes, columns, curve);
    std::string text;
    for (std::size_t k = 0; k < table.size(); ++k) {
        text.append(k > 0 ? " " : "").append(table[k].x).append(":").append(table[k].u);
    }
    return text;
}

std::string complaint(std::string_view bytes, std::string_view columns = {},
                      std::string_view curve = {}) {
    try {
        return "accepted as " + rows(bytes, columns, curve);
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

TEST_CASE("the problem's names choose the columns", "[data]") {
    using layerbound::cli::data::Names;
    const auto pairing = [](const char* text, const Names& names,
                            const char* columns = "") -> std::string {
        try {
            const DataTable table = read_data(text, columns, {}, names);
            return table.x_column() + ", " + table.u_column() + ": " + table.quantity();
        } catch (const layerbound::InvalidInput& error) {
            return error.what();
        }
    };
    const Names motion{"t", {"x", "y"}};
    CHECK(pairing("x,t\n5,0\n6,1\n", motion) == "column 2 (t), column 1 (x): x");
    CHECK(pairing("t,x,y\n0,5,7\n1,6,8\n", motion, "t,x") == "column 1 (t), column 2 (x): x");
    CHECK_THAT(pairing("t,x,y\n0,5,7\n1,6,8\n", motion, "x,y"), Contains("in column 1 (t)"));
    CHECK_THAT(pairing("x,y\n0,5\n1,6\n", motion), Contains("t may not come first"));

    const Names heat{"y", {"T", "C"}};
    CHECK(pairing("x,y,u,T\n2,0,3,5\n4,1,3,6\n", heat) == "column 2 (y), column 4 (T): T");
    CHECK(pairing("i,x,u\n1,0,5\n2,1,6\n", heat) == "column 2 (x), column 3 (u): T");
    CHECK(pairing("y,T,D\nm,C,C\n0,5,7\n1,6,8\n", heat) == "column 1 (y), column 2 (T): T");
    CHECK_THAT(pairing("y,t,u\n0,9,5\n1,9,6\n", heat), Contains("--columns"));
    CHECK_THAT(pairing("x,u,w\n0,5,7\n1,6,8\n", {"y", {"T", "C"}, "C"}), Contains("--columns"));
    CHECK_THAT(pairing("# fixed C\n0 5\n1 6\n", heat), Contains("--show"));
    for (const char* text :
         {"(labels \"Position\" \"C\")\n((xy/key/label \"a\")\n0 5\n1 6\n)\n",
          "(labels \"Position\" \"Value\")\n((xy/key/label \"C\")\n0 5\n1 6\n)\n",
          "VARIABLES = \"C\" \"Y\"\nZONE I=2 F=BLOCK\n5 6\n0 1\n", "// y C\n((0 5) (1 6))\n",
          "% Dimension: 2\n% x    y    C (mol/m^3) @ t=1\n7 0 5\n7 1 6\n",
          "C,Points:0,Points:1\n5,0,7\n6,1,7\n"}) {
        INFO(text);
        CHECK_THAT(pairing(text, heat), Catch::EndsWith("): C"));
    }
}

TEST_CASE("a first row with more words than the others is no title", "[data]") {
    CHECK(rows("label,x,u\ninlet,0,1.5\n,0.5,-2\n,1,30\n") == clean);
    CHECK(rows("0,1.5,left,fixed,wall\n0.5,-2,,,\n1,30,,,\n", "1,2") == clean);
    CHECK_THAT(complaint("0 1.5 ! at the left end\n0.5 -2\n1 30\n"), Contains("line 1,"));
    CHECK_THAT(complaint("left wall 0 1.5\nmid 0.5 -2\nend 1 30\n", "2,3"), Contains("line 1,"));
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

TEST_CASE("the files of other solvers give the same rows", "[data]") {
    for (const char* text : {
             // Fluent
             "(title \"T (K)\")\r\n(labels \"Position\" \"T\")\r\n\r\n((xy/key/label \"a) b\")\r\n"
             "0\t1.5\r\n0.5\t-2\r\n1\t30\r\n)\r\n",
             "(labels \"T\" \"Position\")\n((xy/key/label \"a\") (xy/key/visible? #t)\n"
             "(xy/line/pattern \"--\")\n1.5 0\n-2 0.5\n30 1)",
             // Tecplot
             "TITLE = \"1 2\"\nVARIABLES = \"r\" \"T\"\nZONE T=\"t = 1\", I= 3\n"
             "0 1.5\n0.5 -2\n1 30\n",
             "variables=i,X [m],U [K]\n1,0,1.5\n2,0.5,-2\n3,1,30\n",
             "VARIABLES = \"U\"\n\"a b\"\n\"X\"\nZONE T=\"z\"\n STRANDID=0, SOLUTIONTIME=0\n"
             " I=3, J=1, K=1, ZONETYPE=Ordered\n DATAPACKING=POINT\n DT=(SINGLE SINGLE\n SINGLE )\n"
             "1.5 7 0\n-2 7 0.5\n30 7 1\nTEXT X=1, Y=2, T=\"3 4\"\nGEOMETRY T=LINE\n1\n2\n0 0\n9 "
             "9\n",
             "VARIABLES=\"x\"\"u\"\nZONE N=3, E=2, F=FEPOINT, ET=LINESEG\n0 1.5\n0.5 -2\n1 30\n1 "
             "2\n2 3\n",
             "VARIABLES = x u\nZONE I=3, DATAPACKING=BLOCK\n0 0.5\n1 1.5\n# u\n-2 30\n",
             "VARIABLES = x u\nZone\nNodes = 3 Elements = 2 ZoneType = FELineSeg DataPacking = "
             "Block\n"
             "0 0.5 1\n1.5 -2 30\n1 2\n2 3\n",
             "VARIABLES = x v u\nZONE I=3, F=POINT\n0 7\n1.5\n0.5 7\n-2\n1 7\n30\n",
             "ZONE I=3\nx;u\n0;1,5\n0,5;-2\n1;30\n",
             // OpenFOAM
             "(\n(0 1.5)\n(0.5 -2)\n(1 30)\n)\n",
             "/* 1 2 */\nFoamFile\n{\n version 2.0;\n}\n// * //\n3\n(\n( 0 1.5 ) // 3 "
             "4\n(0.5\n-2)(1 30)\n)\n// * //\n",
             "value table 3((0 1.5) (0.5 -2) (1 30));",
             "(0 1.5)\n(0.5 -2)\n(1 30)\n",
             // COMSOL
             "% Model:  a.mph\n% Dimension:  1\n% Description:  x\n% r    T (K) @ t=1\n0  1.5\n0.5 "
             " -2\n1  30\n",
             "% Dimension:  2\n% X    Y    Total heat (W)\n0  7  1.5\n0.5  7  -2\n1  7  30\n",
             "% Dimension,2\n% Length unit,m\n% x,y,T (K) @ t=1\n0,7,1.5\n0.5,7,-2\n1,7,30\n",
             // ParaView
             "\"T\",\"Points:0\"\n1.5,0\n-2,0.5\n30,1\n",
             "\"T\",\"vtkValidPointMask\",\"arc_length\",\"Points:0\",\"Points:1\",\"Points:2\"\n"
             "1.5,1,1,0,7,8\n-2,1,0.5,0.5,7,8\n30,1,0,1,7,8\n",
             "Point "
             "ID,Points_0,Points_1,Points_Magnitude,T\n0,0,0,0,1.5\n1,0.5,0,0.5,-2\n2,1,0,1,30\n",
             "t,POINTS:0\nK,m\n1.5,0\n-2,0.5\n30,1\n",
             // Tables that only look like those
             "zone,x,u\n1,0,1.5\n1,0.5,-2\n2,1,30\n",
             "Domain (0 1)\n0 1.5\n0.5 -2\n1 30\n",
             "(1) Results\n0 1.5\n0.5 -2\n1 30\n",
         }) {
        INFO(text);
        CHECK(complaint(text) == std::string("accepted as ") + clean);
    }
}

TEST_CASE("a solver's own names choose the columns", "[data]") {
    const char* comsol =
        "% Dimension:  1\n% x    T (K) @ t=0, k=1 T (K) @ t=1, k=1\n0 9 1.5\n0.5 9 -2\n1 9 30\n";
    CHECK(read_data(comsol, "x,3").u_column() == "column 3 (T (K) @ t=1, k=1)");
    CHECK_THAT(complaint(comsol, "x,T"), Contains("several columns"));
    const char* paraview = "p,T,Points:0,Points:1\n9,1.5,0,7\n9,-2,0.5,7\n9,30,1,7\n";
    CHECK(rows(paraview, "x,T") == clean);
    CHECK_THAT(complaint(paraview), Contains("--columns"));
    CHECK(rows("cellnumber, x-coordinate, T\n1, 0, 1.5\n2, 0.5, -2\n3, 1, 30\n", "x,T") == clean);
    CHECK(rows("((0 (9 1.5 9)) (0.5 (9 -2 9)) (1 (9 30 9)))", "1,3") == clean);
    CHECK(rows("VARIABLES = \"r\", \"p\", \"T\"\n0 9 1.5\n0.5 9 -2\n1 9 30\n", "r,T") == clean);
}

TEST_CASE("one of several curves is chosen by name or number", "[data]") {
    for (const char* text : {
             "((xy/key/label \"wall\")\n2 0\n3 0\n)\n((xy/key/label \"axis\")\n0 1.5\n0.5 -2\n1 "
             "30\n)\n",
             "((xy/key/label \"wall\")\n)\n((xy/key/label \"axis\")\n0 1.5\n0.5 -2\n1 30\n)\n",
             "VARIABLES = x u\nZONE T=wall\n2 0\n3 NaN\nTITLE = \"t\"\nVARIABLES = u x\n"
             "ZONE T=\"axis\"\n1.5 0\n-2 0.5\n30 1\n",
             "wall ((2 0) (3 0));\naxis ((0 1.5) (0.5 -2) (1 30));\n",
         }) {
        INFO(text);
        for (const char* choice : {"axis", "AXIS", "2", "#2"}) {
            CHECK(rows(text, "", choice) == clean);
        }
        CHECK(read_data(text, "", "2").curve() == "2 (axis)");
        CHECK_THAT(complaint(text), Contains("1 (wall), 2 (axis)") && Contains("--curve"));
        CHECK_THAT(complaint(text, "", "3"), Contains("no curve `3`") && Contains("2 (axis)"));
    }
    const char* steps = "ZONE T=\"0\"\n0 0\n1 0\nZONE T=\"1\"\n0 1\n1 1\nZONE T=\"40\"\n0 4\n1 4\n";
    CHECK(rows(steps, "", "40") == "0:4e0 1e0:4e0");
    CHECK(rows(steps, "", "#1") == "0:0 1e0:0");
    CHECK(read_data(steps, "", "40")[1].line == 9);
    CHECK_THAT(complaint(steps, "", "1"), Contains("several curves match `1`"));
    CHECK_THAT(complaint("0 0\n1 1\n", "", "2"), Contains("one curve"));
    CHECK_THAT(complaint("", "", "2"), Contains("no rows"));
}

TEST_CASE("a solver's file that is damaged or not supported is refused", "[data]") {
    const std::string xu = "VARIABLES = x u\nZONE ";
    const std::vector<std::pair<std::string, std::string>> cases{
        {"((xy/key/label \"a\")\n0 nan\n0.5 1\n1 2\n)\n", "line 2,"},
        {"(title \"a\")\n", "no rows"},
        {xu + "I=3\nNaN 1\n0.5 1\n1 2\n", "line 3,"},
        {xu + "I=3\n0 0.5 1\n1 2 3\n", "DATAPACKING"},
        {xu + "F=BLOCK\n0 1\n2 3\n", "its size"},
        {xu + "I=3 F=BLOCK\n0 0.5 1\n1 2\n", "only 5 values"},
        {xu + "I=2 F=BLOCK\n0 0.5 1\n1 2 3\n", "`2` comes after"},
        {xu + "I=3 F=BLOCK\n0 0.5 1\n3*0\n", "`3*0`"},
        {xu + "I=3 F=BLOCK VARLOCATION=([2]=CELLCENTERED)\n0 0.5 1\n1 2\n", "cell-centred"},
        {xu + "I=2 VARSHARELIST=([1]=1)\n0 1\n2 3\n", "shares"},
        {xu + "N=3 E=2 F=FEPOINT ET=LINESEG\n0 1\n0.5 2\n1 2\n2 3\n", "of 2 elements"},
        {xu + "N=2 E=2 F=FEPOINT\n0 1\n0.5 2\n1 7\n1 2\n2 3\n", "number of a node"},
        {"(\n(0 1)\n(1 2)\n", "cut short"},
        {"3((0 1) (1 2))", "given as `3`"},
        {"(\n(0 1)\n0.5 1\n(1 2)\n)", "line 3,"},
        {"(\n(0 1)\n(0.5 1 2)\n(1 2)\n)", "line 3,"},
        {"((0 1) (1 2))\n2 3\n", "outside the list"},
        {"% Dimension: 1\n% Coordinates\n0\n1\n% Data\n2\n3\n", "Spreadsheet"},
        {"T,vtkValidPointMask,Points:0\n0,0,0\n1,1,0.5\n2,1,1\n", "outside the mesh"},
        {"T,vtkValidPointMask,Points:0\n0,0.0,0\n1,1.0,0.5\n2,1.0,1\n", "outside the mesh"},
        {"T,Points:0,Points:1\n0,2,0\n1,2,1\n", "column 2 (Points:0), which is 2e0 in every row"},
        {"VARIABLES = T CoordinateX\n0 0\n0.5 1\n", "x may not come first"},
        {"T,Points:1\n0,0\n1,1\n", "x may not come first"},
        {"T,arc_length\n0,0\n1,1\n", "x may not come first"}};
    for (const auto& [text, cause] : cases) {
        INFO(text);
        CHECK_THAT(complaint(text), Contains(cause));
    }
}
