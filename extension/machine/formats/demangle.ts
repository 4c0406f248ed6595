// As much of the Itanium C++ name mangling as gives `Class::name`. Parameters and template arguments are skipped.

const OPERATORS = new Map(
  (
    'nw: new,na: new[],dl: delete,da: delete[],ps:+,ng:-,ad:&,de:*,co:~,pl:+,mi:-,ml:*,dv:/,rm:%,an:&,or:|,' +
    'eo:^,aS:=,pL:+=,mI:-=,mL:*=,dV:/=,rM:%=,aN:&=,oR:|=,eO:^=,ls:<<,rs:>>,lS:<<=,rS:>>=,eq:==,ne:!=,lt:<,' +
    'gt:>,le:<=,ge:>=,nt:!,aa:&&,oo:||,pp:++,mm:--,pt:->,cl:(),ix:[]'
  )
    .split(',')
    .map((pair) => [pair.slice(0, 2), `operator${pair.slice(3)}`]),
);

const SPECIAL_NAMES: [RegExp, string][] = [
  [/TV/y, 'vtable for '],
  [/GV/y, 'guard variable for '],
  [/Thn?\d+_/y, 'thunk to '],
];

const MAX_LOCAL_NESTING = 8;

/** Also drops what gcc appends to its copies and statics, as in `send.constprop.3`. Unknown forms stay mangled. */
export function readableName(linked: string): string {
  const plain = /^[\w$]+(?=\.)/.exec(linked)?.[0] ?? linked;
  return (plain.startsWith('_Z') ? new Demangler(plain).whole() : undefined) ?? plain;
}

class Demangler {
  private position = '_Z'.length;

  constructor(private readonly text: string) {}

  whole(): string | undefined {
    const prefix = SPECIAL_NAMES.find(([pattern]) => this.take(pattern))?.[1] ?? '';
    const name = this.name(0);
    return name && prefix + name;
  }

  private name(nesting: number): string | undefined {
    if (this.take(/Z/y)) return nesting < MAX_LOCAL_NESTING ? this.localName(nesting + 1) : undefined;
    const nested = this.take(/N[rVK]*[RO]?/y);
    const parts = this.take(/St/y) ? ['std'] : [];
    do {
      const part = this.part(parts.at(-1));
      if (part === undefined) return undefined;
      parts.push(part);
      while (this.take(/B/y)) this.identifier();
      if (this.take(/I/y)) this.skipPastEnd();
    } while (nested && !this.take(/E/y));
    return parts.join('::');
  }

  /** Something declared inside a function. */
  private localName(nesting: number): string | undefined {
    const owner = this.name(nesting);
    this.skipPastEnd();
    const name = owner && this.name(nesting);
    return name && `${owner}::${name}`;
  }

  private part(className: string | undefined): string | undefined {
    this.take(/L/y);
    if (this.take(/C\d/y)) return className;
    if (this.take(/D\d/y)) return className && `~${className}`;
    if (this.take(/cvb/y)) return 'operator bool';
    const operator = this.take(/[a-z][a-zA-Z]/y);
    return operator ? OPERATORS.get(operator) : this.identifier();
  }

  private identifier(): string | undefined {
    const length = Number(this.take(/\d+/y));
    if (!length || this.position + length > this.text.length) return undefined;
    const name = this.text.slice(this.position, (this.position += length));
    return name.startsWith('_GLOBAL__N') ? '(anonymous namespace)' : name;
  }

  /** Passes types up to the `E` that closes the current list. Digits and letters in a name are not structure. */
  private skipPastEnd(): void {
    const open = ['I'];
    while (open.length && this.position < this.text.length) {
      // Literals such as `Li4E`, and substitutions and array lengths such as `S0_` and `A4_`.
      if (this.take(/L[a-z]n?[\da-f]*E|[ST][\dA-Z]{0,2}_|A\d*_/y)) continue;
      if (!this.identifier()) {
        const letter = this.text.charAt(this.position++);
        if (letter === 'E') open.pop();
        else if ('NIFXJL'.includes(letter)) open.push(letter);
        if (letter !== 'E') continue;
      }
      // The value after an enum's name, as in `L4Mode2E`, would pass for the length of another name.
      if (open.at(-1) === 'L') this.take(/n?\d+/y);
    }
  }

  private take(sticky: RegExp): string | undefined {
    sticky.lastIndex = this.position;
    const match = sticky.exec(this.text)?.[0];
    this.position += match?.length ?? 0;
    return match;
  }
}
