// Lays out report.json. Its strings are only ever shown, never evaluated, so no text in it can act as markup.
#let report = json("report.json")
#let (ink, grey, rule, tint) = (rgb("1d3a4f"), luma(85), luma(200), rgb("eef2f5"))

#set document(title: report.running + " – " + report.title)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 9.5pt, lang: "en", ligatures: false, hyphenate: false)
#set par(leading: 0.45em, spacing: 0.8em)
#set page(
  paper: report.paper,
  margin: (x: 0.75in, top: 0.8in, bottom: 0.8in),
  header: context if counter(page).get().first() > 1 {
    set text(size: 8pt, fill: grey)
    let one-line(words) = box(height: 1.3em, inset: (top: 1.5pt), clip: true, words)
    grid(columns: (1fr, auto), gutter: 2em, one-line(report.running), one-line(report.title))
  },
  footer: context {
    set text(size: 8pt, fill: grey)
    [Computed by Claymound. Not for construction until a licensed engineer has reviewed it.]
    h(1fr)
    [Page #counter(page).display("1 of 1", both: true)]
  },
)
#set heading(numbering: "1")
#show heading: set text(size: 12.5pt, fill: ink)
#show heading: set block(above: 1.7em, below: 0.7em)
// A word too long for its cell may break anywhere.
#show regex("\S{24,}"): word => word.text.clusters().map(box).join()

#let caption(words) = if words != "" {
  block(sticky: true, above: 1.25em, below: 0.5em, text(weight: "bold", fill: ink, words))
}

#let shown-table(it, size) = {
  let headed = it.columns.len() > 0
  let body = {
    caption(it.caption)
    set text(size: if it.dense { 7.5pt } else { size })
    table(
      columns: it.shares.map(share => share * 1fr),
      align: (x, y) => if it.numeric.at(x) { right } else { left } + if headed and y == 0 { bottom } else { top },
      // Text that follows a number stands clear of it.
      inset: (x, y) => {
        let follows = x > 0 and it.numeric.at(x - 1) and not it.numeric.at(x)
        (y: 2.8pt, right: 3pt, left: if follows and not it.dense { 9pt } else { 3pt })
      },
      stroke: (x: none, y: 0.4pt + rule),
      fill: (x, y) => if headed and y == 0 or not headed and x == 0 { tint },
      ..if headed { (table.header(..it.columns.map(strong)),) },
      // A row stays on one page, unless it is too long to be sure of fitting.
      // A cell in bold comes in an array of its own.
      ..it.cells.map(cell => {
        let words = if type(cell) == array { cell.first() } else { cell }
        let long = words.len() > 1000 or words.split("\n").len() > 20
        table.cell(breakable: long, if type(cell) == array { strong(words) } else { words })
      }),
    )
    if it.note != "" { block(above: 0.55em, text(size: 8pt, fill: grey, it.note)) }
  }
  block(breakable: not it.short, above: 1.25em, width: 100%, body)
}

#let shown(it, size: 8pt) = {
  if it.kind == "table" {
    shown-table(it, size)
  } else if it.kind == "figure" {
    block(breakable: false, above: 1.25em, caption(it.caption) + image(it.file, width: 100%))
  } else if it.kind == "paragraph" {
    par(if it.strong { strong(it.text) } else { it.text })
  } else if it.kind == "items" {
    caption(it.caption)
    set text(size: size)
    enum(spacing: 0.6em, ..it.items)
  } else if it.kind == "form" {
    block(breakable: false, table(
      columns: (1fr, 3fr),
      rows: it.boxes.map(((_, lines)) => lines * 1.4em),
      stroke: 0.5pt + grey,
      ..it.boxes.map(((label, _)) => (label, none)).flatten(),
    ))
  }
}

#let page-one = {
  if report.firm != "" or report.logo != none {
    grid(
      columns: (1fr, auto),
      gutter: 1em,
      align: horizon,
      text(size: 12pt, weight: "bold", report.firm),
      if report.logo != none { image("logo.png", width: report.logo.first() * 1in) },
    )
  }
  block(width: 100%, stroke: (bottom: 1pt + ink), inset: (bottom: 7pt), text(size: 17pt, fill: ink, report.title))
  for it in report.summary { shown(it, size: 8.5pt) }
}

// Page one is made to fit before it gets here. Should it still be too long, it shrinks and does not spill.
#layout(room => {
  let whole = block(width: room.width, page-one)
  let share = room.height / measure(whole).height
  if share >= 1 { whole } else { scale(share * 99%, origin: top + left, reflow: true, whole) }
})
#pagebreak(weak: true)

#for section in report.sections {
  heading(section.title)
  for it in section.blocks { shown(it) }
}
