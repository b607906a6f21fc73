/** The bundler copies such a file to the site, and gives its URL. */
declare module '*.wasm' {
  const url: string;
  export default url;
}
