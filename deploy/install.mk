# make install, make uninstall and make deb.
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
OBJCOPY ?= objcopy
VERSION := $(shell sed -n 's/.*define GF_VERSION "\(.*\)"/\1/p' engine/gemflow.h)
SONAME = libgemflow.so.$(firstword $(subst ., ,$(VERSION)))
SHARE = $(DESTDIR)$(PREFIX)/share
# The pages, and the files that they link to.
MANUAL = $(wildcard *.md docs/*.*) deploy/packages.txt deploy/nginx.conf tests/deploy/library_user.c

# fill TEMPLATE,TARGET: installs a file with its @NAMES@ filled in.
fill = sed -e 's|@PREFIX@|$(PREFIX)|g; s|@BINDIR@|$(BINDIR)|g; s|@LIBDIR@|$(LIBDIR)|g' \
	-e 's|@VERSION@|$(VERSION)|g; s|@ENGINE_LIBS@|$(ENGINE_LIBS)|g' $(1) \
	| install -D -m 644 /dev/stdin "$(2)"

.PHONY: libraries install uninstall deb
libraries: $(BUILD)/lib/libgemflow.a $(BUILD)/lib/libgemflow.so.$(VERSION)

# The engine as one object, in which only the functions of gemflow.h are global.
$(BUILD)/lib/gemflow.o: $(ENGINE) engine/gemflow.h $(BUILD)/inputs
	@mkdir -p $(@D)
	$(CC) -E -P engine/gemflow.h | grep -oE '\<gf_\w+\(' | tr -d '(' > $(@D)/symbols
	$(CC) -r -nostdlib -o $@ $(ENGINE)
	$(OBJCOPY) --keep-global-symbols $(@D)/symbols $@

$(BUILD)/lib/libgemflow.a: $(BUILD)/lib/gemflow.o

$(BUILD)/lib/libgemflow.so.$(VERSION): $(BUILD)/lib/gemflow.o
	$(LINK) -shared -Wl,-soname,$(SONAME),--no-undefined -o $@ $< $(ENGINE_LIBS)

install: all libraries
	install -D -t "$(DESTDIR)$(BINDIR)" $(BUILD)/gemflow
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include" engine/gemflow.h
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(BUILD)/lib/libgemflow.a \
		$(BUILD)/lib/libgemflow.so.$(VERSION)
	ln -sf libgemflow.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libgemflow.so"
	$(call fill,deploy/gemflow.pc.in,$(DESTDIR)$(LIBDIR)/pkgconfig/gemflow.pc)
	$(call fill,deploy/gemflow.service.in,$(DESTDIR)$(PREFIX)/lib/systemd/system/gemflow.service)
	$(call fill,deploy/gemflow.1.in,$(SHARE)/man/man1/gemflow.1)
	install -D -m 644 deploy/gemflow.sysusers "$(DESTDIR)$(PREFIX)/lib/sysusers.d/gemflow.conf"
	install -D -m 644 -t "$(SHARE)/gemflow" api/*.json deploy/nginx.conf
	install -D -m 644 -t "$(SHARE)/gemflow/examples" api/examples/*
	for page in $(MANUAL); do \
		install -D -m 644 $$page "$(SHARE)/doc/gemflow/$$page" || exit; done

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/gemflow" "$(DESTDIR)$(PREFIX)/include/gemflow.h" \
		"$(DESTDIR)$(LIBDIR)"/libgemflow.* "$(DESTDIR)$(LIBDIR)/pkgconfig/gemflow.pc" \
		"$(DESTDIR)$(PREFIX)/lib/systemd/system/gemflow.service" \
		"$(DESTDIR)$(PREFIX)/lib/sysusers.d/gemflow.conf" "$(SHARE)/man/man1/gemflow.1"
	rm -rf "$(SHARE)/gemflow" "$(SHARE)/doc/gemflow"

deb:
	@deploy/install-deps build deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s $(PARALLEL) install DESTDIR=$(abspath $(BUILD))/deb/debian/gemflow PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	@deploy/debian/pack $(BUILD)/deb $(VERSION) $(BUILD)
