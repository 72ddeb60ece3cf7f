// INScore's functions. The worker calls the returned function with a job, then with none to get the output.
(function (askForFile, osName, osId, engineVersion) {
  const { parse, stringify } = JSON;
  const globalEval = eval;
  const MOST = 100000;
  let posts = [], prints = [], state = 0, code = "";

  function keep(list, item, what) {
    if (list.length >= MOST) throw new RangeError(`more than ${MOST} ${what} in one run`);
    list.push(item);
  }

  function atom(value) {
    if (typeof value === "boolean") return Number(value);
    if (typeof value !== "number") return String(value).toWellFormed();
    if (!(Math.abs(value) <= 3.4e38)) throw new RangeError(`${value} is not a usable number`);
    return value;
  }

  globalThis.post = (...words) => {
    if (!words.length) throw new TypeError("post needs an address");
    keep(posts, words.flat().map(atom), "posts");
  };
  globalThis.print = (...values) => keep(prints, values.map(String).join(" ").toWellFormed(), "prints");
  globalThis.console = { log: print };
  globalThis.version = () => engineVersion;
  globalThis.osname = () => osName;
  globalThis.osid = () => osId;
  globalThis.readfile = (name) => {
    let answer;
    while (!answer) {
      try {
        answer = parse(askForFile(stringify(String(name))));
      } catch (error) {
        if (!String(error).includes("time limit")) throw error; // see `_admitting_calls` in the worker
      }
    }
    if ("fault" in answer) throw new Error(answer.fault);
    return answer.text;
  };

  // Seeded by the score, so that a replay draws the same numbers. A counter, scrambled by multiplying.
  Math.random = () => {
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };

  // What `let`, `const` and `class` declare would end with its `eval`, so it is given a global accessor.
  // Before its declaration has run, `typeof` throws for such a name and for no other.
  function share(evalInside) {
    for (const name of new Set(code.match(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu))) {
      try {
        evalInside(`typeof ${name}`);
      } catch (error) {
        if (!(error instanceof ReferenceError)) continue;
        const [get, set] = evalInside(`[() => ${name}, (__value) => { ${name} = __value; }]`);
        Reflect.defineProperty(globalThis, name, { get, set, configurable: true });
      }
    }
  }
  Object.defineProperty(globalThis, "__share", { value: share });

  // The value never leaves as it is, since the binding cannot read a string that was built with `+`.
  function run(variables, seed) {
    [posts, prints, state] = [[], [], seed | 0];
    for (const [name, value] of Object.entries(variables)) {
      Reflect.defineProperty(globalThis, name, { value, writable: true, configurable: true }) ||
        Reflect.set(globalThis, name, value);
    }
    const declares = /\b(let|const|class)\b/.test(code);
    const value = globalEval(`${declares ? "void __share((__text) => eval(__text));" : ""}\n${code}`);
    const isAtom = ["string", "number", "boolean"].includes(typeof value) && value === value;
    return Array.isArray(value) ? value.flat().map(atom) : isAtom ? atom(value) : null;
  }

  return (job) => {
    if (!job) return stringify({ posts, prints });
    const [text, ...rest] = parse(job);
    code = text;
    return stringify(run(...rest));
  };
})
