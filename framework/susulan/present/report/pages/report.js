// Long tables get a filter, and sort by a click on a heading. The report is complete without this.
for (const table of document.querySelectorAll("table")) {
  const body = table.tBodies[0];
  const rows = [...body.rows];
  if (rows.length <= 25) continue;

  const filter = document.createElement("input");
  filter.type = "search";
  filter.placeholder = filter.ariaLabel = document.body.dataset.filter;
  filter.addEventListener("input", () => {
    const words = filter.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
      row.hidden = !words.every((word) => text.includes(word));
    }
  });
  table.parentElement.before(filter);

  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    const size = (cell) => {
      if (cell.classList.contains("alarm") || cell.textContent === "∞") return Number.MAX_VALUE; // a collapse
      const value = parseFloat(cell.textContent.replace(",", "."));
      return Number.isNaN(value) ? -Number.MAX_VALUE : value;
    };
    const compare = heading.classList.contains("number")
      ? (a, b) => size(a) - size(b)
      : (a, b) => a.textContent.localeCompare(b.textContent, undefined, { numeric: true });
    const sort = () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      body.append(...rows.sort((a, b) => sign * compare(a.cells[column], b.cells[column])));
    };
    heading.tabIndex = 0;
    heading.addEventListener("click", sort);
    heading.addEventListener("keydown", (event) => event.key === "Enter" && sort());
  });
}
