// Everything that has been said of a run, ready to be asked for at any time.

const BY_FIELD = /\/(nodes|states|blackboard|belief)$/; // a message gives only some fields
const BULKY = /\/(camera|map)$/;
const MOST_BULKY = 4000; // of each topic, in a live run: beyond that, older ones are thinned

/** The values that one thing has had, in order of time. */
export class Track {
  times = [];
  values = [];

  add(time, value) {
    this.times.push(time);
    this.values.push(value);
  }

  /** The place of the value that holds at this time, or -1 before the first. */
  indexAt(time) {
    let [low, high] = [0, this.times.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  at(time) {
    return this.values[this.indexAt(time)];
  }

  thin() {
    const kept = (_, index) => index % 2 === 0 || index > MOST_BULKY / 2;
    this.times = this.times.filter(kept);
    this.values = this.values.filter(kept);
  }
}

function ensure(map, key, Kind) {
  if (!map.has(key)) map.set(key, new Kind());
  return map.get(key);
}

export class History {
  #tracks = new Map();
  #fields = new Map();
  start = null;
  end = 0;

  add([time, topic, body]) {
    this.start ??= time;
    this.end = Math.max(this.end, time);
    if (BY_FIELD.test(topic)) {
      for (const [name, value] of Object.entries(body)) {
        ensure(this.fields(topic), name, Track).add(time, value);
      }
      return;
    }
    const track = this.track(topic);
    track.add(time, body);
    if (track.times.length > MOST_BULKY && BULKY.test(topic) && this.latest("/controls")) {
      track.thin();
    }
  }

  track(topic) {
    return ensure(this.#tracks, topic, Track);
  }

  /** A track for each field of a topic. */
  fields(topic) {
    return ensure(this.#fields, topic, Map);
  }

  at(topic, time) {
    if (!BY_FIELD.test(topic)) return this.#tracks.get(topic)?.at(time);
    const fields = [...this.fields(topic)].map(([name, track]) => [name, track.at(time)]);
    return Object.fromEntries(fields);
  }

  latest(topic) {
    return this.at(topic, Infinity);
  }
}
