#pragma once

#include <string_view>

namespace daavm::detail {

inline constexpr std::string_view report_css = R"(
body { margin: 0 auto; padding: 1rem 1.25rem 3rem; max-width: 76rem; color: #222; background: #fff;
       font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin: .5rem 0 1rem }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .4rem; border-bottom: 1px solid #ddd }
h3 { font-size: 1rem; margin: 1.2rem 0 .3rem }
p { margin: .4rem 0; max-width: 52rem }
#verdict { border-left: .4rem solid #0072b2; background: #eef6fb; padding: .5rem 1rem }
#verdict.warned { border-color: #e69f00; background: #fdf5e3 }
ul { margin: .4rem 0; padding-left: 1.2rem }
.scroll { overflow-x: auto; margin: .6rem 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .7rem; text-align: right; white-space: nowrap;
         border-bottom: 1px solid #e4e4e4 }
th:first-child { text-align: left; padding-left: 0 }
tbody th { font-weight: normal }
thead th { border-color: #555 }
.figures { display: grid; gap: 1rem 1.5rem; margin-top: .8rem;
           grid-template-columns: repeat(auto-fill, minmax(min(100%, 21rem), 1fr)) }
@media (min-width: 48rem) {
  #densities.of-1, #traces.of-1 { float: left; width: 47%; margin-right: 3% }
  .of-1 .figures { grid-template-columns: minmax(0, 30rem) }
  #sampler { clear: both; display: flow-root }
}
figure { margin: 0 }
svg { display: block; width: 100% }
figcaption { font-size: .85rem; color: #555 }
button { font: inherit; color: #005a8e; background: none; border: 0; padding: 0; cursor: pointer;
         text-decoration: underline }
pre { white-space: pre-wrap; background: #f4f4f4; padding: .7rem 1rem }
@media print { button { display: none } figure { break-inside: avoid } }
)";

/// Gives each figure a button that downloads it.
inline constexpr std::string_view report_script = R"(
for (const figure of document.querySelectorAll('figure')) {
  const svg = figure.querySelector('svg');
  const button = document.createElement('button');
  button.textContent = 'Save as SVG';
  button.onclick = () => {
    const link = document.createElement('a');
    const text = new XMLSerializer().serializeToString(svg);
    const name = figure.closest('section').id + '-' + svg.querySelector('title').textContent;
    link.href = URL.createObjectURL(new Blob([text], {type: 'image/svg+xml'}));
    link.download = name.replace(/[^\p{L}\p{N}]+/gu, '-') + '.svg';
    link.click();
  };
  figure.querySelector('figcaption').append(' ', button);
}
)";

}  // namespace daavm::detail
