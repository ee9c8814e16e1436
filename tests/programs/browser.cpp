#include <string>

#include "support/catch.hpp"
#include "support/small_run.hpp"

namespace daavm::test {
namespace {

/// Added to the end of a report: it narrows the page to a phone's width, saves each figure, and
/// replaces the page with what it saw.
constexpr const char* browser_probe = R"(<script>
const blobs = [];
URL.createObjectURL = blob => { blobs.push(blob); return '#'; };
HTMLAnchorElement.prototype.click = () => {};
document.querySelectorAll('button').forEach(button => button.click());
const root = document.documentElement;
root.style.width = '360px';
const all = selector => [...document.querySelectorAll(selector)];
const seen = {
  sections: all('section').map(section => section.id).join(' '),
  figures: all('figure').length,
  too_wide: all('section, figure, pre').filter(e => e.getBoundingClientRect().right > 360).length,
  outside_links: all('[src], [href]').length,
  injected: all('img').length,
  labels: all('#data text').map(text => text.textContent),
};
Promise.all(blobs.map(blob => blob.text())).then(texts => {
  const parsed = texts.map(text => new DOMParser().parseFromString(text, 'image/svg+xml'));
  seen.saved = parsed.filter(svg => !svg.querySelector('parsererror') && svg.querySelector('path')).length;
  document.body.textContent = 'SEEN' + JSON.stringify(seen).replaceAll('<', '[').replaceAll('>', ']') + 'SEEN';
});
</script>)";

TEST_CASE("the report works in a browser") {
  SKIP_WITHOUT("command -v chromium", "Chromium");
  const SmallRun dir;
  REQUIRE(dir.run("sed 's/2/<img src=x>/g' lattice.csv > words.csv\n"
                  "daavm-potts fit words.csv --colors 2 --draws 200 --out run")
              .status == 0);
  dir.write("probe.html", dir.read("run/report.html") + browser_probe);
  const Outcome outcome = dir.run(
      dir.as_plain_user() +
      "DBUS_SESSION_BUS_ADDRESS=disabled: DBUS_SYSTEM_BUS_ADDRESS=disabled: chromium --headless "
      "--disable-gpu --no-first-run --disable-background-networking --disable-component-update "
      "--no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND' --virtual-time-budget=10000 "
      "--dump-dom \"file://$PWD/probe.html\"");
  SKIP_UNLESS(outcome.err.find("sandbox") == std::string::npos || outcome.status == 0,
              "Chromium has no sandbox here");
  const std::size_t start = outcome.out.find("<body>SEEN");
  INFO(outcome.err);
  REQUIRE(start != std::string::npos);
  const auto seen =
      nlohmann::json::parse(outcome.out.substr(start + 10, outcome.out.rfind("SEEN") - start - 10));
  CHECK(seen.at("sections") == "verdict summary densities traces sampler data check command");
  CHECK(seen.at("figures") >= 6);
  CHECK(seen.at("saved") == seen.at("figures"));
  CHECK(seen.at("too_wide") == 0);
  CHECK(seen.at("outside_links") == 0);
  CHECK(seen.at("injected") == 0);
  CHECK_THAT(seen.at("labels").dump(), mentions("[img src=x]"));
}

}  // namespace
}  // namespace daavm::test
