// A project with `"types": ["vite/client"]` in its tsconfig.json needs no such file.
declare module '*?url' {
  const url: string;
  export default url;
}
