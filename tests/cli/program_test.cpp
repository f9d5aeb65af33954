// What the commands share: flags, exit statuses, output files, pictures and signals.
#include "cli/program.hpp"
#include <array>
#include <boost/property_tree/xml_parser.hpp>
#include <csignal>
#include <sys/stat.h>

using namespace cli_test;
using Catch::Contains;

namespace {

constexpr const char* problem = "-u''/1000 + u' = 1; u(0) = 0; u(1) = 0";

/// All text of a picture, which must be well formed.
std::string picture_text(const std::string& svg) {
    CHECK_THAT(svg, !Contains("nan") && !Contains("inf,") && Contains("<polyline"));
    std::istringstream stream(svg);
    boost::property_tree::ptree tree;
    boost::property_tree::read_xml(stream, tree);
    std::string text;
    for (const auto& [tag, element] : tree.get_child("svg")) {
        text += element.data() + '\n';
    }
    return text;
}

std::string read_some(int descriptor) {
    std::array<char, 4096> block{};
    const ssize_t count = read(descriptor, block.data(), block.size());
    return {block.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

}  // namespace

TEST_CASE("help has examples, and the version is printed") {
    const Program program;
    for (const Words& words : {Words{"--help"}, {"solve", "--help"}, {"check", "-h"}}) {
        const Outcome outcome = program.run(words);
        CHECK(outcome.status == 0);
        CHECK_THAT(outcome.out, Contains("Examples:\n  layerbound "));
        CHECK_THAT(outcome.out,
                   Contains("if(x < a, p, q)") && Contains(" sign") && Contains(" min(a, b)"));
    }
    CHECK_THAT(program.run({"--version"}).out, Catch::Matches("layerbound \\d+\\.\\d+\\.\\d+\n"));
}

TEST_CASE("a problem and a point may start with a minus, in any order") {
    const Program program;
    const std::string text = "-eps*u'' - u' = 0; u(-1) = 2; u(0) = 2";
    for (const Words& words : {Words{"solve", text, "--at", "-.5", "--set", "eps=1"},
                               {"solve", "--set", "eps=1", "--at=-.5", text}}) {
        const Json result = program.json(words);
        CHECK(abs(number(result["values"][0]["u"]) - 2) <= number(result["bound"]));
    }
}

TEST_CASE("counts may have an exponent, and keywords any case") {
    const Program program;
    const Json plain = program.json({"solve", problem, "--cells", "120", "--order", "3", "--mesh",
                                     "shishkin", "--method", "collocation", "--precision", "quad"});
    CHECK(plain["cells"] == 120);
    CHECK(program.json({"solve", problem, "--cells", "1.2e2", "--order", "3.0", "--mesh",
                        "Shishkin", "--method", "COLLOCATION", "--precision", "Quad"}) == plain);
    CHECK(program.json({"study", problem, "--cells", "1E1,200e-1"})["rows"][1]["cells"] == 20);
}

TEST_CASE("bad input exits with 2, and quotes the value") {
    const Program program;
    const std::vector<std::pair<Words, std::string>> flags{
        {{"--tol", "0"}, "--tol is `0`"},
        {{"--tol", "-1e-3"}, "--tol is `-1e-3`"},
        {{"--tol", "1e-4000"}, "limit"},
        {{"--rtol", "small"}, "small"},
        {{"--cells", "1"}, "--cells is `1`"},
        {{"--cells", "1.25e1"}, "--cells is `1.25e1`"},
        {{"--cells", "10.000"}, "--cells is `10.000`"},
        {{"--cells", "-1e2"}, "--cells is `-1e2`"},
        {{"--cells", "1e99999999"}, "whole number from 2 to"},
        {{"--plot", "a.PNG"}, "--plot writes SVG, but `a.PNG`"},
        {{"--csv", "a.xlsx"}, "`a.xlsx`"},
        {{"--cells", "99999999999999999999"}, "whole number from 2 to"},
        {{"--cells", "9000000", "--precision", "500"}, "the limit"},
        {{"--precision", "1000000"}, "--precision is `1000000`"},
        {{"--order", "0"}, "--order is `0`"},
        {{"--method", "fem"}, "`fem`"},
        {{"--mesh", "graded"}, "`graded`"},
        {{"--cells", "8", "--q", "2"}, "q is 2"},
        {{"--set", "k=2"}, "`k`"},
        {{"--tolerance", "1"}, "--tolerance"},
        {{"--csv"}, "--csv needs a value"},
        {{"--json", "--csv", "-"}, "standard output"},
        {{"--csv", "a", "--plot", "./a"}, "named twice"}};
    for (auto [words, cause] : flags) {
        words.insert(words.begin(), {"solve", problem});
        program.refuses(words, 2, cause);
    }
    program.refuses({}, 2, "a command is needed");
    program.refuses({"slove"}, 2, "`slove`");
    program.refuses({"solve", "missing.bvp"}, 2, "cannot read `missing.bvp`");
    program.refuses({"solve", "/dev/zero"}, 2, "limit");
    program.refuses({"solve", "-u'' - u' = 2x; u(0) = 0; u(1) = 0"}, 2, "line 1, column 1");
    program.write("d.csv", "0,0\n1,0\n");
    program.refuses({"check", problem, "--data", "d.csv", "--csv", "d.csv"}, 2, "overwritten");
}

TEST_CASE("the paper's flags and study exit with 3 outside its class, and say why") {
    const Program program;
    for (const auto& [equation, cause] : {std::pair("-u'' - u*u' = 1", "linear"),
                                          {"-u''/100 - (x - 0.3)*u' = 1", "b changes sign"},
                                          {"-u''/100 - x*u' = 1", "b vanishes"},
                                          {"-u'' - u' - 100*u = 1", "maximum principle"}}) {
        const std::string text = equation + std::string("; u(0) = 0; u(1) = 0");
        program.refuses({"solve", text, "--cells", "64"}, 3, cause);
        program.refuses({"solve", text, "--mesh", "shishkin"}, 3, "--mesh is only for linear");
        program.refuses({"study", text, "--cells", "64"}, 3, "`study` is only for linear");
    }
    program.refuses({"solve", "-u''/100 - u' = 1/(x - 0.3); u(0) = 0; u(1) = 0"}, 3, "x = 0.3");
    program.refuses({"solve", problem_file("slope_at_inflow"), "--set", "eps=1e-6"}, 3, "inflow");
    program.refuses({"solve", "-1e-400*u'' - u' = 1; u(0) = 0; u(1) = 0", "--precision", "double"},
                    3, "Raise --precision");
}

TEST_CASE("a failed write exits with 4, and leaves the old files alone") {
    const Program program;
    program.refuses({"solve", problem, "--csv", "no/u.csv"}, 4, "cannot write `no/u.csv`");
    program.refuses({"solve", problem, "--plot", "."}, 4, "cannot write");
    program.write("u.csv", "old");
    const Outcome cut_short =
        program.run({"solve", problem, "--at", "0.5", "--csv", "u.csv", "--plot", "u.svg"},
                    {.file_size = 1000});
    CHECK(cut_short.status == 4);
    CHECK(program.read("u.csv") == "old");
    CHECK(program.files() == std::set<std::string>{"u.csv"});
    if (fs::exists("/dev/full")) {
        CHECK(program.run({"solve", problem}, {.output = "/dev/full"}).status == 4);
        CHECK(program.run({"--version"}, {.output = "/dev/full"}).status == 4);
    }
}

TEST_CASE("links, pipes and permissions outlast the output") {
    const Program program;
    program.write("real.csv", "old");
    fs::permissions(program.path("real.csv"), fs::perms(0640));
    fs::create_symlink("real.csv", program.path("link.csv"));
    REQUIRE(program.run({"solve", problem, "--csv", "link.csv"}).status == 0);
    CHECK(fs::is_symlink(program.path("link.csv")));
    CHECK(fs::status(program.path("real.csv")).permissions() == fs::perms(0640));
    CHECK(program.run({"solve", problem, "--csv", "/dev/stdout"}).out == program.read("real.csv"));

    REQUIRE(mkfifo(program.path("pipe").c_str(), 0600) == 0);
    const int reader = open(program.path("pipe").c_str(), O_RDONLY | O_NONBLOCK);
    CHECK(program.run({"solve", problem, "--at", "0", "--csv", "pipe"}).status == 0);
    CHECK(read_some(reader) == "x,u\n0,0\n");
    CHECK(fs::is_fifo(program.path("pipe")));
    close(reader);
}

TEST_CASE("a terminal shows progress, and Ctrl-C ends a long run without a file") {
    const Program program;
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    REQUIRE((terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0));
    const pid_t child = program.start({"solve", problem, "--tol", "1e-400", "--csv", "u.csv"},
                                      {.terminal = ptsname(terminal)});
    CHECK_THAT(read_some(terminal), Contains("proving"));
    kill(child, SIGINT);
    CHECK(program.finish(child).status == 130);
    CHECK(program.files().empty());
    close(terminal);
}

TEST_CASE("Ctrl-C between two outputs removes the draft of the first") {
    const Program program;
    REQUIRE(mkfifo(program.path("pipe").c_str(), 0600) ==
            0);  // with no reader, so the program waits
    const pid_t child = program.start({"solve", problem, "--csv", "u.csv", "--plot", "pipe"});
    while (program.files().size() < 2) {
        REQUIRE(waitpid(child, nullptr, WNOHANG) == 0);
        usleep(10'000);
    }
    kill(child, SIGINT);
    CHECK(program.finish(child).status == 130);
    CHECK(program.files() == std::set<std::string>{"pipe"});
}

TEST_CASE("pictures are well formed, with a close-up of each layer") {
    const Program program;
    const auto draw = [&program](Words words) {
        words.insert(words.end(), {"--plot", "p.svg"});
        REQUIRE(program.run(words).status == 0);
        return picture_text(program.read("p.svg"));
    };
    CHECK_THAT(draw({"solve", problem_file("velocity_jump")}),
               Contains("layer at x = 0\n") && Contains("layer near x = 0.4\n") &&
                   Contains("if(x < 0.4, 1, 2)") && Contains("Mesh") && Contains("share"));
    CHECK_THAT(draw({"solve", "-1e-100*u'' + u' = 1; u(0) = 0; u(1) = 0"}),
               Contains("(x − 1) / 1e-100"));
    CHECK_THAT(draw({"solve", "-u'' - u' = 0; u(0) = 0; u(1) = 0"}), !Contains("Close-up"));
    CHECK_THAT(draw({"study", problem, "--cells", "16,32"}), Contains("true error"));
    program.write("<a&b>.csv", "0,0\n1,0\n");
    CHECK_THAT(draw({"check", problem, "--data", "<a&b>.csv"}), Contains("error of <a&b>.csv"));
}
