/** The package `color-name`: red, green and blue for each colour that CSS names. */
declare const colours: Readonly<Record<string, readonly [number, number, number]>>;
export default colours;
