// Sets marked text. pdf.py puts this before each template, and passes in the data.
#let data = json(bytes(sys.inputs.data))
#let (year, month, day) = data.date
#set document(title: data.title, date: datetime(year: year, month: month, day: day))
#set text(11pt, lang: "en", hyphenate: false, ligatures: false, overhang: false)
#set par(leading: 0.72em, spacing: 1.25em)

#let marked((op, words)) = {
  if op == "add" { underline(evade: false, offset: 0.17em, text(rgb("#0b4fa0"), words)) }
  else if op == "delete" { strike(offset: -0.27em, text(rgb("#a31621"), words)) }
  else { words }
}
#let flow(words) = for word in words {
  if word.len() > 1 { box(word.map(marked).join()) } else { marked(word.first()) }
}

#let passage(part, indent) = {
  if "rows" in part {
    table(
      columns: part.rows.first().len(),
      stroke: 0.5pt,
      inset: 6pt,
      ..part.rows.map(row => row.map(cell => (table.cell(breakable: false, flow(cell)),))).flatten(),
    )
  } else {
    let words = par(h(indent * 1pt) + flow(part.words))
    if part.heading { block(sticky: true, text(weight: "bold", words)) } else { words }
  }
}
