/** Month names and their short forms in the main European languages, without accents. Works in a browser. */
const NAMES: readonly string[] = [
  "jan janv januar january janvier januari ene enero gen gennaio janeiro jaen sty led tammi oca янв ιαν",
  "feb febr february februar februari fev fevr fevrier febrero febbraio fevereiro lut uno helmi sub фев φεβ",
  "mar march mars marz marzo marco mrz mrt maart maerz marc bre maalis мар μαρ",
  "apr april aprile avr avril abr abril kwi dub huhti nis апр απρ",
  "may mai mayo maio mag maggio mei maj kve touko мая май μαι",
  "jun june juni juin junio junho giu giugno cze cen kesa haz июн ιουν",
  "jul july juli juil juill juillet julio julho lug luglio lip cec heina tem июл ιουλ",
  "aug august augustus augusti aou aout ago agosto sie srp elo agu авг αυγ",
  "sep sept september septembre septiembre set settembre setembro szept wrz zar syys eyl сен σεπ",
  "oct october octobre octubre okt oktober ott ottobre out outubro paz rij loka eki окт οκτ",
  "nov november novembre noviembre novembro lis marras kas ноя νοε",
  "dec december decembre dez dezember dezembro dic diciembre dicembre des gru pro joulu ara дек δεκ",
];

function plain(word: string): string {
  return word.normalize("NFD").replace(/[\u0300-\u036f.]/g, "").toLowerCase();
}

let months: Map<string, number> | undefined;

/** The month, from 1, for a name or a number; undefined for any other word. */
export function monthNumber(word: string): number | undefined {
  if (word.charCodeAt(0) <= 0x39) return Number(word) >= 1 && Number(word) <= 12 ? Number(word) : undefined;
  months ??= new Map(
    NAMES.flatMap((names, index) => plain(names).split(" ").map((name) => [name, index + 1] as const)),
  );
  return months.get(plain(word));
}
