import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export const MAX_ARRAY_SIZE = 3;

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export async function until(what: string, isDone: () => boolean) {
  for (let tries = 0; !isDone(); tries++) {
    if (tries === 600) throw new Error(`Waited in vain for ${what}.`);
    await setTimeout(100);
  }
}

/** A Slurm of one node on loopback, with its own key, socket, ports and folders. Its commands need `env`. */
export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'rohm-slurm-'));
  chmodSync(folder, 0o755);
  const at = (name: string) => join(folder, name);
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  writeFileSync(at('munge.key'), randomBytes(128), { mode: 0o600 });
  const [controllerPort, nodePort] = await freePorts(2);
  const [host, user] = [hostname().split('.')[0], userInfo().username];
  writeFileSync(
    at('slurm.conf'),
    `ClusterName=rohm
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${user}
SlurmdUser=${user}
AuthInfo=socket=${at('munge.socket')}
StateSaveLocation=${at('state')}
SlurmdSpoolDir=${at('spool')}
SlurmctldPidFile=${at('slurmctld.pid')}
SlurmdPidFile=${at('slurmd.pid')}
SlurmctldLogFile=${at('slurmctld.log')}
SlurmdLogFile=${at('slurmd.log')}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=${MAX_ARRAY_SIZE}
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=short Nodes=${host} Default=YES State=UP
`,
  );
  const env = { ...process.env, SLURM_CONF: at('slurm.conf'), PATH: `${process.env.PATH}:/usr/sbin` };
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { env, encoding: 'utf8' }).trim();
  const daemons: ChildProcess[] = [];
  const launch = async (command: string, ...args: string[]) => {
    const daemon = spawn(command, args, { env, stdio: 'ignore' });
    await once(daemon, 'spawn');
    daemons.push(daemon);
  };
  const stopDaemons = async () => {
    for (const daemon of daemons.toReversed()) {
      if (daemon.exitCode === null && daemon.kill()) await once(daemon, 'exit');
    }
    rmSync(folder, { recursive: true, force: true });
  };

  try {
    const files = ['socket', 'key', 'pid', 'seed'].map(
      (kind) => `--${kind === 'socket' ? kind : `${kind}-file`}=${at(`munge.${kind}`)}`,
    );
    await launch('munged', '--foreground', ...files);
    await until('munged', () => existsSync(at('munge.socket')));
    await launch('slurmctld', '-D');
    await launch('slurmd', '-D');
    await until('the node', () => {
      if (daemons.some((daemon) => daemon.exitCode !== null)) throw new Error('A daemon ended.');
      return (
        spawnSync('sinfo', ['--noheader', '--format=%T'], { env, encoding: 'utf8' }).stdout.trim() === 'idle'
      );
    });
  } catch (error) {
    const logs = ['slurmctld.log', 'slurmd.log']
      .map(at)
      .filter(existsSync)
      .map((log) => readFileSync(log, 'utf8'));
    await stopDaemons();
    throw new Error(`Slurm did not start.\n${logs.join('\n')}`, { cause: error });
  }
  const drained = () => until('an empty queue', () => run('squeue', '--noheader') === '');
  const stop = async () => {
    try {
      run('scancel', `--user=${user}`);
      await drained();
    } finally {
      await stopDaemons();
    }
  };
  return { env, run, drained, stop };
}
