//! The memory that a container leaves to this process, by either version of control groups.

#![deny(unsafe_code)]

use alloc::format;
use alloc::string::String;

use super::read_text;

/// Version 1 writes "no limit" as a number above this.
const UNLIMITED: usize = 1 << 60;
/// A group can look full and yet make room, as by swapping. A small program may always try.
const LEAST_ROOM: usize = 8 << 20;

/// What one version calls things.
struct Version {
    file_system: &'static str,
    /// The kernel kills a group at the first, and all but stops it at the second.
    limits: &'static [&'static str],
    usage: &'static str,
    /// The lines of `memory.stat` that count caches, which the kernel drops to make room.
    caches: &'static [&'static str],
}

const FIRST: Version = Version {
    file_system: "cgroup",
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    caches: &["total_inactive_file", "total_active_file"],
};

const SECOND: Version = Version {
    file_system: "cgroup2",
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    caches: &["inactive_file", "active_file", "slab_reclaimable"],
};

/// The least that is left in this process's group and in those above it. All paths start at `root`.
pub fn room(root: &str) -> Option<usize> {
    let groups = read_text(&format!("{root}/proc/self/cgroup"))?;
    let mounts = read_text(&format!("{root}/proc/self/mountinfo"))?;
    let rooms = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let version = match controllers {
            "" => &SECOND,
            _ if has_memory(controllers) => &FIRST,
            _ => return None,
        };
        let places = mounts.lines().filter_map(|mount| version.locate(group, mount));
        let rooms = places.filter_map(|(mount_point, path)| {
            let ends = path.match_indices('/').map(|(end, _)| end).chain([path.len()]);
            let folders = ends.map(|end| format!("{root}{mount_point}{}", &path[..end]));
            folders.filter_map(|folder| version.room_in(&folder)).min()
        });
        rooms.min()
    });
    rooms.min()
}

fn has_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

impl Version {
    /// The mount point and the path from there to `group`, if this line of `mountinfo` shows it:
    /// `36 32 0:33 /top /mount/point rw - cgroup cgroup rw,cpu,memory`.
    fn locate<'g>(&self, group: &'g str, mount: &str) -> Option<(String, &'g str)> {
        let (place, kind) = mount.split_once(" - ")?;
        let (file_system, options) = (kind.split(' ').next()?, kind.rsplit(' ').next()?);
        if file_system != self.file_system || file_system == "cgroup" && !has_memory(options) {
            return None;
        }
        let unescape = |path: &str| path.replace("\\040", " ").replace("\\134", "\\");
        let mut paths = place.split(' ').skip(3).map(unescape);
        let (top, mount_point) = (paths.next()?, paths.next()?);
        let path = group.strip_prefix(top.trim_end_matches('/'))?.trim_end_matches('/');
        let mut names = path.split('/');
        let is_below = names.next() == Some("") && names.all(|name| name != "..");
        is_below.then_some((mount_point, path))
    }

    fn room_in(&self, folder: &str) -> Option<usize> {
        let text = |file| read_text(&format!("{folder}/{file}"));
        let number = |file| text(file)?.trim_ascii().parse::<usize>().ok();
        let limit = self.limits.iter().copied().filter_map(number).min();
        let limit = limit.filter(|&limit| limit < UNLIMITED)?;
        let statistics = text("memory.stat").unwrap_or_default();
        let entries = statistics.lines().filter_map(|line| line.split_once(' '));
        let caches = entries.filter(|(name, _)| self.caches.contains(name));
        let cached = caches.filter_map(|(_, bytes)| bytes.parse::<usize>().ok()).sum();
        let used = number(self.usage).unwrap_or(0).saturating_sub(cached);
        Some(limit.saturating_sub(used).max(limit.min(LEAST_ROOM)))
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    const UNIFIED: &str = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw";

    /// In MiB, as are the numbers in `files`, whose names start at `/sys/fs/cgroup`.
    fn room(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        };
        write("proc/self/cgroup", groups);
        // More than one read takes.
        let others = "22 1 8:1 / /home rw - ext4 /dev/sda1 rw\n".repeat(500);
        write("proc/self/mountinfo", &(others + mounts));
        let in_bytes = |line: &str| {
            let (name, amount) = line.split_at(line.find(' ').map_or(0, |space| space + 1));
            amount.parse().map_or(line.to_owned(), |it: usize| format!("{name}{}", it << 20))
        };
        for (name, text) in files {
            let lines: Vec<String> = text.lines().map(in_bytes).collect();
            write(&format!("sys/fs/cgroup/{name}"), &lines.join("\n"));
        }
        super::room(root.path().to_str().unwrap()).map(|bytes| bytes >> 20)
    }

    #[test]
    fn what_a_group_uses_is_taken_off_but_not_its_caches() {
        let (limit, usage) = (("job/memory.max", "512"), ("job/memory.current", "400"));
        assert_eq!(room("0::/job", UNIFIED, &[limit]), Some(512));
        assert_eq!(room("0::/job", UNIFIED, &[limit, usage]), Some(112));
        let caches = ("job/memory.stat", "anon 100\nfile 300\ninactive_file 200\nactive_file 50");
        assert_eq!(room("0::/job", UNIFIED, &[limit, usage, caches]), Some(362));
    }

    #[test]
    fn the_lower_of_high_and_max_counts() {
        let both = |max, high| room("0::/", UNIFIED, &[("memory.max", max), ("memory.high", high)]);
        assert_eq!([both("max", "64"), both("256", "64"), both("64", "max")], [Some(64); 3]);
        assert_eq!(both("max", "max"), None);
        let overdrawn = [("memory.high", "64"), ("memory.current", "70")];
        assert_eq!(room("0::/", UNIFIED, &overdrawn), Some(8));
    }

    #[test]
    fn a_crowded_group_above_counts_though_its_limit_is_higher() {
        let files = [
            ("a/memory.max", "1000"),
            ("a/memory.current", "950"),
            ("a/b:c/memory.max", "max"),
            ("a/b:c/d/memory.max", "200"),
            ("a/sibling/memory.max", "20"),
        ];
        assert_eq!(room("0::/a/b:c/d", UNIFIED, &files), Some(50));
        assert_eq!(room("0::/../elsewhere", UNIFIED, &[("memory.max", "20")]), None);
    }

    #[test]
    fn version_1_may_mount_memory_with_other_controllers() {
        for controllers in ["memory", "cpu,memory", "memory,cpuacct"] {
            let groups = format!("5:pids:/\n4:{controllers}:/job\n0::/");
            let mount = format!("36 32 0:33 / /sys/fs/cgroup/m rw - cgroup none rw,{controllers}");
            let files = [
                ("m/memory.limit_in_bytes", "8796093022207"),
                ("m/job/memory.limit_in_bytes", "300"),
                ("m/job/memory.usage_in_bytes", "200"),
                ("m/job/memory.stat", "inactive_file 1\ntotal_inactive_file 30"),
            ];
            assert_eq!(room(&groups, &mount, &files), Some(130));
            assert_eq!(room(&groups, &mount, &files[..1]), None);
        }
    }

    #[test]
    fn a_container_may_see_only_its_own_part_of_the_tree() {
        let mount = "36 32 0:33 /docker/7 /sys/fs/cgroup/my\\040memory ro - cgroup none rw,memory";
        let files = [
            ("my memory/memory.limit_in_bytes", "300"),
            ("my memory/job/memory.limit_in_bytes", "100"),
        ];
        assert_eq!(room("4:memory:/docker/7", mount, &files), Some(300));
        assert_eq!(room("4:memory:/docker/7/job", mount, &files), Some(100));
        assert_eq!(room("4:memory:/docker/77", mount, &files), None);
    }
}
