// The parts that come without types.

declare module "pdfjs-dist/legacy/build/pdf.worker.mjs";

declare module "tesseract.js-core/tesseract-core-simd-lstm.js" {
  interface Api {
    /** 0 is success. */
    Init(folder: null, language: string, engine: number): number;
    SetVariable(name: string, value: string): boolean;
    /** Reads /input. 1 is failure. */
    SetImageFile(orientation: number, radians: number): number;
    FindLines(): number;
    GetGradient(): number;
    Recognize(monitor: null): number;
    GetUTF8Text(): string;
    MeanTextConf(): number;
  }
  interface Core {
    FS: { writeFile(path: string, content: Uint8Array): void };
    TessBaseAPI: new () => Api;
  }
  export default function start(options: {
    locateFile(name: string): string;
    printErr(line: string): void;
    TesseractProgress(percent: number): void;
  }): Promise<Core>;
}
