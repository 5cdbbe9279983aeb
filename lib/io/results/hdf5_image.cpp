#include "io/results/hdf5_image.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

template <class Status>
Status checked(Status status) {
  if (status < 0)
    throw RunError("the HDF5 library could not store the fields; record fewer, or lower the resolution");
  return status;
}

hid_t create_space(const std::vector<std::size_t>& shape) {
  const std::vector<hsize_t> extents(shape.begin(), shape.end());
  return H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr);
}

}  // namespace

Hdf5Image::Silence::Silence() {
  void* data = nullptr;
#ifndef H5_NO_DEPRECATED_SYMBOLS
  // A handler that was set through the old interface cannot be read through the new one.
  if (unsigned is_new = 1; H5Eauto_is_v2(H5E_DEFAULT, &is_new) >= 0 && is_new == 0) {
    H5E_auto1_t handler = nullptr;
    checked(H5Eget_auto1(&handler, &data));
    restore_ = [handler, data] { H5Eset_auto1(handler, data); };
    H5Eset_auto1(nullptr, nullptr);
    return;
  }
#endif
  H5E_auto2_t handler = nullptr;
  checked(H5Eget_auto2(H5E_DEFAULT, &handler, &data));
  restore_ = [handler, data] { H5Eset_auto2(H5E_DEFAULT, handler, data); };
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Hdf5Image::Handle::Handle(hid_t id) : id_(checked(id)) {}

Hdf5Image::Handle::~Handle() { H5Idec_ref(id_); }

Hdf5Image::Hdf5Image() : file_(create_file()), links_(H5Pcreate(H5P_LINK_CREATE)) {
  checked(H5Pset_create_intermediate_group(links_, 1));
}

hid_t Hdf5Image::create_file() const {
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fapl_core(access, 1 << 20, false));
  // The library tells open files apart by name, and first looks for this one on the disk.
  const std::string name = fmt::format("/dev/null/{}", fmt::ptr(this));
  return H5Fcreate(name.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access);
}

void Hdf5Image::write_dataset(const std::string& path, const std::vector<std::size_t>& shape, hid_t type,
                              const void* values) {
  const Handle space(create_space(shape));
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  // Without time stamps, equal results make equal files.
  checked(H5Pset_obj_track_times(creation, false));
  const Handle set(H5Dcreate2(file_, path.c_str(), type, space, links_, creation, H5P_DEFAULT));
  checked(H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

void Hdf5Image::dataset(const std::string& path, const std::vector<std::size_t>& shape,
                        const double* values) {
  write_dataset(path, shape, H5T_NATIVE_DOUBLE, values);
}

void Hdf5Image::dataset(const std::string& path, const std::vector<std::size_t>& shape, const int* values) {
  write_dataset(path, shape, H5T_NATIVE_INT, values);
}

void Hdf5Image::view(const std::string& path, const std::vector<std::size_t>& shape,
                     const std::string& source) {
  const Handle original(H5Dopen2(file_, source.c_str(), H5P_DEFAULT));
  const Handle original_space(H5Dget_space(original));
  const Handle type(H5Dget_type(original));
  const Handle space(create_space(shape));
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(creation, false));
  // "." is this file, under any name.
  checked(H5Pset_virtual(creation, space, ".", source.c_str(), original_space));
  const Handle set(H5Dcreate2(file_, path.c_str(), type, space, links_, creation, H5P_DEFAULT));
}

void Hdf5Image::group(const std::string& path) {
  const Handle made(H5Gcreate2(file_, path.c_str(), links_, H5P_DEFAULT, H5P_DEFAULT));
}

void Hdf5Image::write_attribute(const std::string& path, const char* name, hid_t type, const void* value) {
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle owner(H5Oopen(file_, path.c_str(), H5P_DEFAULT));
  const Handle made(H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(made, type, value));
}

void Hdf5Image::attribute(const std::string& path, const char* name, double value) {
  write_attribute(path, name, H5T_NATIVE_DOUBLE, &value);
}

void Hdf5Image::attribute(const std::string& path, const char* name, int value) {
  write_attribute(path, name, H5T_NATIVE_INT, &value);
}

void Hdf5Image::attribute(const std::string& path, const char* name, const std::string& text) {
  const Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  const char* const characters = text.c_str();
  write_attribute(path, name, type, &characters);
}

std::string Hdf5Image::bytes() const {
  checked(H5Fflush(file_, H5F_SCOPE_LOCAL));
  std::string image(checked(H5Fget_file_image(file_, nullptr, 0)), '\0');
  checked(H5Fget_file_image(file_, image.data(), image.size()));
  return image;
}

}  // namespace seamwave::io
