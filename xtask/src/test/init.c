/* Process 1 of a guest: mounts what the suite needs, runs it and says how it ended. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

static void provide(const char *type, const char *path)
{
	mkdir(path, 0755);
	if (mount(type, path, type, 0, NULL) != 0)
		perror(path);
}

int main(void)
{
	struct utsname system;
	int status = -1;

	uname(&system);
	printf("guest: Linux %s %s\n", system.release, system.machine);
	fflush(stdout);
	provide("proc", "/proc");
	provide("devtmpfs", "/dev");
	provide("tmpfs", "/dev/shm");
	provide("tmpfs", "/tmp");
	/* Everything can run here, so a skipped test is a failure. */
	setenv("CI", "true", 1);
	pid_t child = fork();
	if (child == 0) {
		execl("/tests", "/tests", "--include-ignored", "--skip=gvisor::", "--color=never", "--quiet", (char *)NULL);
		perror("/tests");
		_exit(127);
	}
	waitpid(child, &status, 0);
	printf("guest: tests ended with status %d\n", status);
	fflush(stdout);
	tcdrain(1);
	return reboot(RB_AUTOBOOT);
}
