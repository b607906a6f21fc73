import fs from 'node:fs';

/** The folders of the packages that the files belong to. */
export function packagesOf(files: string[]): string[] {
  const folders = files.flatMap(
    (file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  return [...new Set(folders)].sort();
}

/** The name, version and licence of each package, as a comment that minifiers keep. */
export function licenceComment(folders: string[]): string {
  const notices = folders.map((folder) => {
    const { name, version, license } = JSON.parse(
      fs.readFileSync(`${folder}/package.json`, 'utf8'),
    );
    const texts = fs
      .readdirSync(folder)
      .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
      .map((file) => fs.readFileSync(`${folder}/${file}`, 'utf8').trim());
    if (!license && texts.length === 0) throw new Error(`${name} states no licence`);
    return [`${name} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
  });
  if (notices.length === 0) return '';
  return `/*! This file includes:\n\n${notices.join('\n\n---\n\n').replaceAll('*/', '* /')}\n*/\n`;
}
