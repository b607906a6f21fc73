// The files are laid out as in Linux's cgroups(7), proc(5) and sched-bwc.rst.
import assert from 'node:assert/strict';
import { quotaIn } from '../../../dist/kernels/threads/cpu-quota.js';

const quotaOf = (cgroup, mounts, files) =>
  quotaIn(
    (path) =>
      ({ '/proc/self/cgroup': cgroup, '/proc/self/mountinfo': mounts, ...files })[path] ?? '',
  );
const V2 = '30 24 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n';
const V1 = `31 24 0:27 /docker/a /cg/set rw - cgroup cgroup rw,cpuset
32 24 0:28 /docker/a /cg/my\\040cpu rw - cgroup cgroup rw,cpu,cpuacct\n`;

describe('the CPU quota', () => {
  it('is rounded up, in version 2', () => {
    for (const [text, cores] of [
      ['150000 100000\n', 2],
      ['5000 100000\n', 1],
      ['max 100000\n', Infinity],
    ])
      assert.equal(quotaOf('0::/\n', V2, { '/cg/cpu.max': text }), cores);
  });

  it('is the least of the groups around the process', () => {
    const files = { '/cg/pod/cpu.max': '300000 100000', '/cg/pod/app/cpu.max': '800000 100000' };
    assert.equal(quotaOf('0::/pod/app\n', V2, files), 3);
  });

  it('is found in version 1, where the mount starts at the container', () => {
    const limit = (folder, quota) => ({
      [`${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
      [`${folder}/cpu.cfs_period_us`]: '50000\n',
    });
    const groups = (inner) => `5:cpuset:/other\n4:cpu,cpuacct:/docker/a${inner}\n0::/\n`;
    assert.equal(quotaOf(groups(''), V1 + V2, limit('/cg/my cpu', 200000)), 4);
    assert.equal(quotaOf(groups('/job'), V1, limit('/cg/my cpu/job', 100000)), 2);
    assert.equal(quotaOf(groups(''), V1, limit('/cg/my cpu', -1)), Infinity);
  });

  it('is absent without cgroups', () => assert.equal(quotaOf('', '', {}), Infinity));
});
