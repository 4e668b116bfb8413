"use strict";

// Names come from users' files, so they only ever enter the page as text.
const data = JSON.parse(document.getElementById("data").textContent);

function makeSortable(table) {
  const headings = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator("en", { numeric: true });
  headings.forEach((heading, column) => heading.addEventListener("click", () => {
    const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach(other => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");

    const byText = (a, b) => direction * collator.compare(a.textContent, b.textContent);
    const byNumber = (a, b) => {
      const [x, y] = [Number(a.dataset.value), Number(b.dataset.value)];
      return isNaN(x) || isNaN(y) ? isNaN(x) - isNaN(y) : direction * (x - y); // empty cells stay last
    };
    const compare = heading.classList.contains("number") ? byNumber : byText;
    const body = table.tBodies[0];
    const rows = [...body.rows].sort((a, b) => compare(a.cells[column], b.cells[column]));
    body.replaceChildren();
    rows.forEach(row => body.append(row));
  }));
}

function makeFilterable(table, input) {
  input.addEventListener("input", () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const row of table.tBodies[0].rows) {
      const text = [...row.cells].map(cell => cell.textContent).join(" ").toLowerCase();
      row.hidden = !words.every(word => text.includes(word));
    }
  });
}

function svgElement(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  return element;
}

function drawScatter(measure, across, up) {
  const frames = [...document.querySelectorAll("#scatters svg")];
  frames.forEach((frame, index) => frame.style.display = index === measure ? "" : "none");
  const [frame, scatter] = [frames[measure], data.scatters[measure]];
  const [acrossName, upName] = [data.configs[across], data.configs[up]];
  frame.querySelector(".x-label").textContent = `${acrossName} (${scatter.unit})`;
  frame.querySelector(".y-label").textContent = `${upName} (${scatter.unit})`;

  const dots = frame.querySelector(".dots");
  dots.replaceChildren();
  scatter.runs.forEach((runs, task) => {
    const [a, b] = [runs[across], runs[up]];
    if (!a || !b) return;
    const dot = svgElement("circle", { cx: a.x, cy: b.y, r: 4.5, class: a.solved && b.solved ? "solved" : "unsolved" });
    dot.appendChild(svgElement("title", {})).textContent =
      `${data.tasks[task]}\n${acrossName}: ${a.text}\n${upName}: ${b.text}`;
    dots.append(dot);
  });
  document.getElementById("verdict").textContent =
    `Each dot is a task. Below the diagonal, ${upName} has the lower ${scatter.measure}.`;
}

function setUpScatter() {
  const menu = (id, names, chosen) => {
    const select = document.getElementById(id);
    names.forEach(name => select.add(new Option(name)));
    select.selectedIndex = Math.min(chosen, names.length - 1);
    return select;
  };
  const menus = [menu("measure", data.scatters.map(s => s.measure), 0), menu("across", data.configs, 0), menu("up", data.configs, 1)];
  const draw = () => drawScatter(...menus.map(select => select.selectedIndex));
  menus.forEach(select => select.addEventListener("change", draw));
  draw();
}

document.querySelectorAll("table").forEach(makeSortable);
makeFilterable(document.getElementById("runs"), document.getElementById("filter"));
if (data.configs.length > 0) setUpScatter();
