import "@tensorflow/tfjs-backend-wasm";
import * as tf from "@tensorflow/tfjs-core";
import { layers, sequential } from "@tensorflow/tfjs-layers";
import { numbers, peer } from "./peer.js";

peer(async (data, timed) => {
  const [{ train, test }] = await Promise.all([numbers(data), tf.setBackend("wasm")]);
  const [pixels, testPixels] = [train, test].map(({ rows }) => tf.div(tf.tensor2d(rows), 255));
  const digits = tf.cast(tf.oneHot(tf.tensor1d(train.answers.map(Number), "int32"), 10), "float32");
  const hidden = layers.dense({ inputShape: [784], units: 128, activation: "relu" });
  const model = sequential({ layers: [hidden, layers.dense({ units: 10, activation: "softmax" })] });
  model.compile({ optimizer: tf.train.adam(0.002), loss: "categoricalCrossentropy" });
  await timed(() => model.fit(pixels, digits, { epochs: 5, batchSize: 200, yieldEvery: "never" }));
  const guesses = await tf.argMax([model.predict(testPixels)].flat()[0], 1).data();
  return test.answers.filter((digit, row) => Number(digit) === guesses[row]).length / guesses.length;
});
