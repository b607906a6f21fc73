const PRELUDE = `#version 300 es
precision highp float;
precision highp int;
precision highp sampler2D;
#define f32 float
#define i32 int
#define vec2f vec2
#define vec3f vec3
#define vec4f vec4
#define select(no, yes, which) ((which) ? (yes) : (no))
`;

/**
 * Translates WGSL in which every declaration states its type, and only scalars are compared. The
 * two languages then differ in little but declarations. GLSL in the text passes through.
 */
export function toGlsl(wgsl: string): string {
  const declare = (_: string, name: string, parameters: string, type = 'void'): string =>
    `${type} ${name}(${parameters.replace(/(\w+): (\w+)/g, '$2 $1')})`;
  const code = wgsl
    .replace(/\bfn (\w+)\(([^)]*)\)(?: -> (\w+))?/g, declare)
    .replace(/\b(?:let|var|var<private>) (\w+): (\w+)/g, '$2 $1');
  return PRELUDE + code;
}
