// INScore's functions. The one that is returned is what the worker calls around each run.
(function (askForFile, osName, osId, engineVersion) {
  const { parse, stringify } = JSON;
  const MOST = 100000;
  let posts = [], prints = [], state = 0;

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
        answer = parse(askForFile(String(name).toWellFormed()));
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

  return (step, given, seed) => {
    if (step === "begin") {
      [posts, prints, state] = [[], [], seed | 0];
      for (const [name, value] of Object.entries(parse(given))) Reflect.set(globalThis, name, value);
      return "";
    }
    if (step === "end") return stringify({ posts, prints });
    const isValue = ["string", "number", "boolean"].includes(typeof given) && given === given;
    return stringify(Array.isArray(given) ? given.flat().map(atom) : isValue ? atom(given) : null);
  };
})
